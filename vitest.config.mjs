import { defineConfig } from "vitest/config";

export default defineConfig({
  resolve: { alias: { "@": import.meta.dirname } },
  test: {
    include: ["lib/**/*.test.ts", "test/**/*.test.ts"],
    globalSetup: "test/support/global-setup.ts",
    setupFiles: "test/support/seed.ts",
    testTimeout: 180_000,
    hookTimeout: 180_000,
    // One more than a small machine's cores, since the fault tests mostly wait.
    maxWorkers: 3,
  },
});
