// Starts the Chromium of this machine. Plain JavaScript, since the benchmark uses it without a test runner.
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];
const QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-sync"];
const LEAN_CHROMIUM = fileURLToPath(new URL("./lean-chromium.sh", import.meta.url));

/** From SYSOP_CHROMIUM, or else from PATH. */
export const CHROMIUM =
  process.env.SYSOP_CHROMIUM ??
  (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((folder) => NAMES.map((name) => join(folder, name)))
    .find((path) => existsSync(path));

export function launchChromium() {
  return chromium.launch({
    executablePath: process.platform === "win32" ? CHROMIUM : LEAN_CHROMIUM,
    env: { ...process.env, SYSOP_CHROMIUM: CHROMIUM },
    args: QUIET,
  });
}

/** A tab of a browser profile of its own, signed in as a `Session` is. */
export async function tabOf(browser, session, options = {}) {
  const { url } = session.server;
  const viewport = { width: 1280, height: 800 };
  const context = await browser.newContext({ baseURL: url, viewport, locale: "en-GB", ...options });
  if (session.token) await context.addCookies([{ name: "sysop_sign_in", value: session.token, url }]);
  return context.newPage();
}
