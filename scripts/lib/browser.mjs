import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fail, run } from "./processes.mjs";

/** Debian's Chromium without a window, which takes less time. Its script on the PATH would outlive Karma's signal. */
const HEADLESS_SHELL = "/usr/lib/chromium/chromium-headless-shell";
const COMMANDS = ["google-chrome", "google-chrome-stable", "chromium", "chromium-browser", "microsoft-edge"];
const MAC_APPS = ["Google Chrome", "Chromium", "Microsoft Edge"];
const WINDOWS_PROGRAMS = [
  "Google/Chrome/Application/chrome.exe",
  "Chromium/Application/chrome.exe",
  "Microsoft/Edge/Application/msedge.exe",
];

function within(folders, files) {
  return files.flatMap((file) => folders.filter(Boolean).map((folder) => join(folder, file)));
}

function findBrowser() {
  const { PATH = "", HOME, PROGRAMFILES, LOCALAPPDATA, "PROGRAMFILES(X86)": programFiles32 } = process.env;
  const macApps = MAC_APPS.map((app) => `Applications/${app}.app/Contents/MacOS/${app}`);
  return [
    HEADLESS_SHELL,
    ...within(PATH.split(delimiter), COMMANDS),
    ...within(["/", HOME], macApps),
    ...within([PROGRAMFILES, programFiles32, LOCALAPPDATA], WINDOWS_PROGRAMS),
  ].find((path) => existsSync(path));
}

function installChromium() {
  if (process.getuid?.() !== 0 || !existsSync("/etc/debian_version")) return undefined;
  console.log("No browser found. Installing Chromium with apt-get…");
  const options = {
    env: { ...process.env, DEBIAN_FRONTEND: "noninteractive" },
    stdio: ["ignore", "ignore", "inherit"],
  };
  run("apt-get", ["update"], options);
  const install = (name) =>
    run("apt-get", ["install", "--yes", "--no-install-recommends", name, "fonts-liberation"], options);
  if (!install("chromium-headless-shell")) install("chromium");
  return findBrowser();
}

/** Finds or installs a browser, and leaves its path in CHROME_BIN for Karma and Playwright. */
export function ensureBrowser() {
  const chosen = process.env.CHROME_BIN;
  if (chosen && !existsSync(chosen)) fail(`CHROME_BIN is "${chosen}", which does not exist. Correct or unset it.`);
  process.env.CHROME_BIN =
    chosen ||
    findBrowser() ||
    installChromium() ||
    fail("No browser found. Install Google Chrome, Chromium or Microsoft Edge, or set CHROME_BIN to its path.");
  return process.env.CHROME_BIN;
}
