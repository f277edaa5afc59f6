import { readdir } from "node:fs/promises";
import { basename, join } from "node:path";
import type { Source } from "../source.ts";
import { bundleOf, closeAll, openSource } from "../source.ts";
import { isClutter, MOST_FILES, tooManyFiles } from "./allowance.ts";

/** The files in a folder and below it. A symbolic link may lead anywhere, so none is followed. */
export async function openFolder(folder: string): Promise<Source> {
  const files: Source[] = [];
  async function walk(path: string): Promise<void> {
    for (const entry of await readdir(join(folder, path), { withFileTypes: true })) {
      const name = path + entry.name;
      if (isClutter(name)) continue;
      if (entry.isDirectory()) await walk(`${name}/`);
      else if (entry.isFile()) files.push({ ...(await openSource(join(folder, name))), name });
      if (files.length > MOST_FILES) throw tooManyFiles();
    }
  }
  try {
    await walk("");
    return await bundleOf(basename(folder), files);
  } catch (error) {
    await closeAll(files);
    throw error;
  }
}
