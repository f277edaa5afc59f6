import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";

// Two rules of the layout that Biome cannot state.

const ROOT = join(import.meta.dirname, "../..");

function filesThatMatch(folders, pattern) {
  return folders
    .flatMap((folder) =>
      readdirSync(join(ROOT, folder), { recursive: true }).map((file) => join(folder, file)),
    )
    .filter((file) => /\.tsx?$/.test(file) && pattern.test(readFileSync(join(ROOT, file), "utf8")));
}

test("no code tells a message by its naming, and only the boards' own by its kind's name", () => {
  const core = ["domain", "commands", "projections", "formats", "api", "site", "cli"];

  expect(filesThatMatch([...core, "editors", "web"], /\.naming [!=]==/)).toEqual([]);
  expect(filesThatMatch([...core, "web"], /\.kind [!=]== "message"/)).toEqual([]);
  expect(filesThatMatch(["editors"], /\.kind [!=]== "message"/)).toContain(
    join("editors/bbs/post-message.ts"),
  );
});

test("the client takes nothing but types from the rest of the project", () => {
  expect(filesThatMatch(["client"], /^(import|export) (?!type )[^;]*from "\.\.\//m)).toEqual([]);
  expect(filesThatMatch(["client"], /^(import|export) type [^;]*from "\.\.\//m)).not.toEqual([]);
});
