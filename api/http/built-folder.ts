import { createRequire } from "node:module";
import { dirname, join } from "node:path";

/** A folder in `dist/`. It is found from the package's root, because bundling moves the module that asks. */
export function builtFolder(name: string): string {
  return join(dirname(createRequire(import.meta.url).resolve("sysop-desk/package.json")), "dist", name);
}
