// Writes docs/reference.md from the built schemas. With --check, only says whether it is current.
import { readFileSync, writeFileSync } from "node:fs";
import { writeReference } from "../dist/api/openapi/reference.js";
import { ROUTES } from "../dist/api/routes/index.js";
import { assemble } from "../dist/cli/wiring/open-desk.js";

const file = new URL("../docs/reference.md", import.meta.url);
const text = writeReference(ROUTES, assemble({}));
if (!process.argv.includes("--check")) {
  writeFileSync(file, text);
} else if (readFileSync(file, "utf8") !== text) {
  console.error('docs/reference.md is out of date. Run "npm run reference".');
  process.exit(1);
}
