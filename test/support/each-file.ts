import { afterAll } from "vitest";
import { runEndings } from "./scratch.ts";

// The quick tests share their modules, so a hook in an imported module would serve only the first file.
afterAll(runEndings);
