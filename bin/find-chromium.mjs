import { spawnSync } from "node:child_process";
import { existsSync, writeFileSync } from "node:fs";
import path from "node:path";
import { packageFile } from "./prepare.mjs";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];

const runs = (file) => spawnSync(file, ["--version"]).status === 0;

function onPath() {
  const candidates = (process.env.PATH ?? "")
    .split(path.delimiter)
    .flatMap((folder) => NAMES.map((name) => path.join(folder, name)));
  return candidates.find((file) => existsSync(file) && runs(file));
}

async function fromPackage() {
  // The package unpacks the libraries and fonts that a bare machine lacks only when it believes that it is on AWS Lambda.
  process.env.AWS_EXECUTION_ENV = "AWS_Lambda_nodejs20.x";
  const { default: packaged } = await import("@sparticuz/chromium");
  const executable = await packaged.executablePath();
  // Its fonts.conf looks in /tmp even when TMPDIR put the fonts elsewhere, and with no font nothing can be typed.
  const fonts = path.join(path.dirname(executable), "fonts");
  process.env.FONTCONFIG_FILE = path.join(fonts, "curbstop.conf");
  writeFileSync(
    process.env.FONTCONFIG_FILE,
    `<fontconfig><dir>${fonts}</dir><cachedir>${fonts}-cache</cachedir></fontconfig>`,
  );
  return executable;
}

/** The Chromium named in CURBSTOP_CHROMIUM, else the light one from npm where it runs, else one on PATH or from Playwright. */
export async function findChromium() {
  if (process.env.CURBSTOP_CHROMIUM) return process.env.CURBSTOP_CHROMIUM;
  if (process.platform === "linux" && process.arch === "x64") {
    const packaged = await fromPackage();
    if (runs(packaged)) return packaged;
  }
  const { chromium } = await import("@playwright/test");
  const installed = onPath() || [chromium.executablePath()].find(existsSync);
  if (installed) return installed;

  spawnSync(process.execPath, [packageFile("@playwright/test", "cli.js"), "install", "chromium"], { stdio: "inherit" });
  if (existsSync(chromium.executablePath())) return chromium.executablePath();
  throw new Error(
    "No browser was found or could be downloaded. Install Chrome or Chromium, and name it in CURBSTOP_CHROMIUM.",
  );
}
