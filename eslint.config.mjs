import js from "@eslint/js";
import next from "@next/eslint-plugin-next";
import { createNodeResolver, importX } from "eslint-plugin-import-x";
import reactHooks from "eslint-plugin-react-hooks";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

const TESTS = ["**/*.test.ts", "test/**", "e2e/**"];

/** Imports point one way: each layer may use only itself and those before it. */
const LAYERS = [
  ["lib/core"],
  ["lib/rating", "lib/platform", "lib/intake"],
  ["lib/mail"],
  ["lib/access"],
  ["lib/ledger", "lib/utilities"],
  [
    "lib/accounts",
    "lib/metering",
    "lib/payments",
    "lib/collections",
    "lib/corrections",
    "lib/certifications",
    "lib/changes",
    "lib/billing",
    "lib/autopay",
    "lib/permits",
    "lib/municipal",
  ],
  [
    "lib/documents",
    "lib/delivery",
    "lib/portal",
    "lib/ratemaking",
    "lib/reports",
    "lib/lists",
    "lib/verify",
    "lib/imports",
    "lib/demo",
  ],
  ["lib/jobs", "lib/web", "lib/api"],
  ["lib/cli", "components", "app"],
];

const zones = LAYERS.slice(0, -1).map((layer, index) => ({ target: layer, from: LAYERS.slice(index + 1).flat() }));

export default defineConfig(
  globalIgnores([".next", "dist", "data", "test-results", "lib/platform/generated", "next-env.d.ts"]),
  js.configs.recommended,
  { files: ["**/*.mjs"], languageOptions: { globals: globals.node } },
  {
    files: ["**/*.{ts,tsx}"],
    extends: [typescript.configs.recommended],
    rules: { "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_" }] },
  },
  {
    files: ["**/*.{ts,tsx}"],
    ignores: TESTS,
    extends: [typescript.configs.recommendedTypeCheckedOnly, importX.flatConfigs.typescript],
    languageOptions: { parserOptions: { projectService: true } },
    settings: {
      "import-x/resolver-next": [
        createNodeResolver({ extensions: [".ts", ".tsx", ".js"], tsconfig: { configFile: "tsconfig.json" } }),
      ],
      "import-x/ignore": ["node_modules", "generated"],
    },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "import-x/named": "off",
      "import-x/no-cycle": ["error", { ignoreExternal: true }],
      "import-x/no-restricted-paths": [
        "error",
        { zones: [...zones, { target: "lib/rating", from: ["lib/platform", "lib/intake"] }] },
      ],
      "no-restricted-globals": ["error", { name: "parseFloat", message: "Money and quantities are decimals." }],
    },
  },
  {
    files: ["lib/core/**", "lib/rating/**"],
    ignores: TESTS,
    rules: {
      "no-restricted-imports": ["error", { patterns: [{ group: ["node:*"], message: "The engine is pure." }] }],
      "no-restricted-syntax": [
        "error",
        {
          selector:
            "NewExpression[callee.name='Date'][arguments.length=0], MemberExpression[object.name='Date'][property.name='now']",
          message: "The clock is passed in.",
        },
      ],
    },
  },
  {
    files: ["app/**", "components/**"],
    extends: [next.configs["core-web-vitals"], reactHooks.configs.flat.recommended],
  },
  {
    files: ["app/**", "components/**"],
    ignores: ["components/ui/link.tsx"],
    rules: { "no-restricted-imports": ["error", { name: "next/link", message: "Use components/ui/link." }] },
  },
);
