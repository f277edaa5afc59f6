#!/usr/bin/env node
import { createRequire } from "node:module";
import { Command, CommanderError } from "commander";
import { problemOf } from "../api/http/problem.ts";
import { messageOf, Unavailable, Unusable } from "../commands/ports/store-faults.ts";
import { Refused } from "../domain/refusal.ts";
import { backup } from "./subcommands/backup.ts";
import { exportTree } from "./subcommands/export.ts";
import { audit } from "./subcommands/history/audit.ts";
import { compare } from "./subcommands/history/compare.ts";
import { erase, purge } from "./subcommands/history/erase.ts";
import { revert } from "./subcommands/history/revert.ts";
import { undo } from "./subcommands/history/undo.ts";
import { importFile } from "./subcommands/import.ts";
import { passwd } from "./subcommands/passwd.ts";
import { query } from "./subcommands/query.ts";
import { rebuild } from "./subcommands/rebuild.ts";
import { receipt } from "./subcommands/receipt.ts";
import { restore } from "./subcommands/restore.ts";
import { serve } from "./subcommands/serve.ts";
import { tree } from "./subcommands/tree.ts";
import { verify } from "./subcommands/verify.ts";
import { witness } from "./subcommands/witness.ts";
import { print, printable } from "./terminal/output.ts";
import { addSiteOptions } from "./wiring/options.ts";

const SUBCOMMANDS = [
  serve,
  importFile,
  exportTree,
  tree,
  query,
  audit,
  compare,
  undo,
  revert,
  erase,
  purge,
  rebuild,
  verify,
  witness,
  receipt,
  backup,
  restore,
  passwd,
];

const program = addSiteOptions(new Command("sysop"))
  .description("Runs the content of an online community. Commands work whether or not a server is running.")
  .version(createRequire(import.meta.url)("sysop-desk/package.json").version)
  .configureHelp({ showGlobalOptions: true })
  .addHelpText("after", "\nExit codes: 0 done, 1 refused or check failed, 2 wrong usage.")
  .exitOverride();
for (const subcommand of SUBCOMMANDS) program.addCommand(subcommand.copyInheritedSettings(program));

// A reader that has had enough, as `head` has, is no failure.
process.stdout.on("error", (error: NodeJS.ErrnoException) => process.exit(error.code === "EPIPE" ? 0 : 1));

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exit(error.exitCode === 0 ? 0 : 2);
  const isExpected = error instanceof Refused || error instanceof Unusable || error instanceof Unavailable;
  if (error instanceof Refused && program.opts().json) await print(JSON.stringify(problemOf(error.refusal)));
  console.error(isExpected ? `sysop: ${printable(messageOf(error))}` : error);
  process.exit(1);
}
