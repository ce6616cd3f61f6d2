/** @type {import("next").NextConfig} */
const config = {
  poweredByHeader: false,
  agentRules: false,
  serverExternalPackages: ["pdfkit", "pg", "pg-copy-streams", "nodemailer", "pino"],
  // `npm run typecheck` does this; an office should not wait for it at every upgrade.
  typescript: { ignoreBuildErrors: true },
  turbopack: { root: process.env.CURBSTOP_INSTALL_DIR ?? import.meta.dirname },
  experimental: { authInterrupts: true },
};

export default config;
