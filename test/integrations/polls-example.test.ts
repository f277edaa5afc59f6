import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, test } from "vitest";
import { create } from "../support/commands.js";
import { scratchFolder } from "../support/scratch.ts";
import { startSite } from "../support/site.ts";

/** The page's complete example with its projection added, in a project that has `sysop-desk` installed. */
function pollsFile() {
  const page = readFileSync("docs/editors.md", "utf8");
  const blocks = [...page.matchAll(/^```js\n(.*?)^```$/gms)].map(([, code]) => code);
  const editor = blocks.find((code) => code.includes("export default defineEditor"));
  const projection = blocks.find((code) => code.startsWith("projections:"));

  const project = scratchFolder();
  mkdirSync(join(project, "node_modules"));
  symlinkSync(resolve("."), join(project, "node_modules", "sysop-desk"), "junction");
  const file = join(project, "polls.mjs");
  writeFileSync(file, editor.replace(/\}\);\n$/, `${projection}});\n`));
  return file;
}

test("the polls example in the docs loads, counts a vote, and lets only the voter undo it", async () => {
  const site = await startSite({ args: ["--editor", pollsFile()] });
  const voter = await site.member("voter");
  await site.admin.change(create("poll", "/Lunch", { properties: { question: "Pizza?" } }), {
    type: "Delegate",
    node: "/",
    group: "everyone",
    level: "observer",
  });
  const publicPage = async () => (await fetch(`${site.url}/site/Lunch`)).text();

  const { change } = await voter.change({ type: "Vote", node: "/Lunch", answer: "yes" });
  await expect(site.admin.change({ type: "Undo", change })).rejects.toThrow("no way to undo");
  expect(await publicPage()).toContain("Pizza? Yes: 1. No: 0.");

  await voter.change({ type: "Undo", change });
  expect(await publicPage()).toContain("Pizza? Yes: 0. No: 0.");
  expect(await voter.get("/nodes/%2FLunch/queries/activity")).toEqual({ result: 2 });
});
