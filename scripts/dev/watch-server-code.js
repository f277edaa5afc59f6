import { spawn } from "node:child_process";
import fs from "node:fs";
import module from "node:module";
import path from "node:path";
import { createInterface } from "node:readline";
import url from "node:url";
import getExePath from "../../node_modules/typescript/lib/getExePath.js";

/** Runs tsc's watch, and calls back after each compilation that found no error. */
export function watchServerCode(outDir, onCompiled) {
  // On Node 20, killing the `tsc` script would leave the compiler itself running, so it is started directly.
  const compiler = spawn(
    getExePath({ fs, module, path, url }),
    ["--watch", "--preserveWatchOutput", "--noEmitOnError", "--declaration", "false", "--outDir", outDir],
    { stdio: ["ignore", "pipe", "inherit"] },
  );
  createInterface(compiler.stdout).on("line", (line) => {
    if (line.includes("Found 0 errors")) onCompiled();
    else if (line !== "") console.log(line);
  });
  return compiler;
}
