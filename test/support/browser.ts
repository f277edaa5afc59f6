import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { afterEach, expect } from "vitest";
import { CHROMIUM, launchChromium, tabOf } from "./chromium.js";
import { atEnd } from "./scratch.ts";

const PATIENCE_MS = 30_000;
const AXE = readFileSync(createRequire(import.meta.url).resolve("axe-core/axe.min.js"), "utf8");

/** For `describe.skipIf`. */
export const noBrowser = CHROMIUM === undefined;
if (noBrowser && process.env.CI) throw new Error("Chromium is not on PATH, and SYSOP_CHROMIUM is not set.");
if (noBrowser) console.warn("SKIPPED: the browser tests. Put Chromium on PATH, or set SYSOP_CHROMIUM.");

let launched;
const tabs = [];
const faults = [];

afterEach(async () => {
  for (const tab of tabs.splice(0)) await tab.context().close();
  expect(faults.splice(0)).toEqual([]);
});

/**
 * A Playwright page at `address`, signed in as `session` is, and closed after the test. The test fails
 * if the page throws, breaks the Content-Security-Policy, opens an alert or asks another host for anything.
 */
export async function visit(session, address = "/", { alsoOrigin, ...options } = {}) {
  if (!launched) {
    launched = launchChromium();
    atEnd(async () => (await launched).close());
  }
  const tab = await tabOf(await launched, session, options);
  tabs.push(tab);
  tab.setDefaultTimeout(PATIENCE_MS);
  tab.on("pageerror", (error) => faults.push(error.stack));
  tab.on("console", (line) => /Content.Security.Policy/i.test(line.text()) && faults.push(line.text()));
  tab.on("dialog", (dialog) => {
    if (dialog.type() !== "beforeunload") faults.push(`${dialog.type()}: ${dialog.message()}`);
    return dialog.accept();
  });
  tab.on("request", (request) => {
    const { protocol, origin } = new URL(request.url());
    if (protocol.startsWith("http") && origin !== session.server.url && origin !== alsoOrigin)
      faults.push(request.url());
  });
  await tab.goto(address);
  return tab;
}

/** The web editor, with the node at `path` open. */
export async function explore(session, path, options) {
  const tab = await visit(session, `/n/${(await session.node(path)).id}`, options);
  await tab.getByRole("heading", { level: 1 }).first().waitFor();
  return tab;
}

/** `await eventually(() => names(tab)).toEqual([...])` */
export function eventually(read) {
  return expect.poll(read, { timeout: PATIENCE_MS });
}

export function button(within, name) {
  return within.getByRole("button", { name, exact: true });
}

export function field(within, label) {
  return within.getByLabel(label, { exact: true });
}

/** The dialog on top. */
export function dialog(tab) {
  return tab.locator(".dialog").last();
}

/** An item of the open folder. */
export function item(tab, name) {
  return tab.getByRole("grid").getByRole("row", { name, exact: true });
}

/** The names of the items that are drawn. */
export function names(tab) {
  return tab.getByRole("grid").locator(".item-name").allTextContents();
}

/** Opens a menu by its button, and goes down it: `choose(tab, "New", "Board", "Public")`. */
export async function choose(tab, menu, ...entries) {
  await button(tab, menu).click();
  await pick(tab, ...entries);
}

/** Goes down the menu that is open. */
export async function pick(tab, ...entries) {
  for (const name of entries) {
    await tab.getByRole("menu").last().getByText(name, { exact: true }).click();
  }
}

/** Types the start of an account's or a group's name, and takes it from the suggestions. */
export async function chooseWho(tab, name) {
  await dialog(tab).locator("input[role=combobox]").pressSequentially(name.slice(0, 4));
  await tab.getByRole("option", { name }).click();
}

/** What axe finds serious or critical on the page as it stands. */
export async function seriousFaults(tab) {
  await tab.evaluate(AXE);
  const { violations } = await tab.evaluate("axe.run({ resultTypes: ['violations'] })");
  return violations
    .filter(({ impact }) => impact === "serious" || impact === "critical")
    .flatMap(({ id, nodes }) => nodes.map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary}`));
}
