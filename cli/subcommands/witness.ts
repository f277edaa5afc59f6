import { existsSync } from "node:fs";
import { rename, writeFile } from "node:fs/promises";
import { Command, InvalidArgumentError } from "commander";
import { openCheckpoint } from "../../api/tlog/checkpoint.ts";
import { messageOf, Unusable } from "../../commands/ports/store-faults.ts";
import { counted } from "../../domain/wording.ts";
import { readJsonFile, verifierKeyIn } from "../proof/read-files.ts";
import { RemoteLog } from "../proof/remote-log.ts";
import { report } from "../terminal/output.ts";

const STATE_VERSION = 1;

interface State {
  readonly v: number;
  readonly key: string;
  /** The latest signed note that agreed with all before it. */
  readonly checkpoint: string;
}

export const witness = new Command("witness")
  .description("check from outside that a site's history has only grown since the last time")
  .argument("<url>", "the site's address", siteAddress)
  .requiredOption("--state <file>", "where the witness keeps the site's key and its last checkpoint")
  .option(
    "--key <key>",
    "the site's verifier key, or a file that holds it; by default the one that it first serves",
  )
  .addHelpText("after", "\nFor a site that does not publish its signed log, put an API key in SYSOP_TOKEN.")
  .action(async (url: URL, _, command: Command) => {
    const options = command.optsWithGlobals<{ state: string; key?: string; json?: boolean }>();
    const log = new RemoteLog(url, process.env.SYSOP_TOKEN?.trim());
    const state = await readState(options.state);
    const key = options.key
      ? await verifierKeyIn(options.key)
      : (state?.key ?? (await log.get("key")).toString().trim());
    const seen = state && openCheckpoint(state.checkpoint, key);
    const note = (await log.get("checkpoint")).toString();
    const latest = openCheckpoint(note, key);
    const { origin, size, remark } = latest;

    const problem = seen && (await log.contradiction(seen, latest));
    const news =
      seen && seen.origin !== origin
        ? [`The site now signs as ${origin}. It says: ${remark ?? "nothing"}`]
        : [];
    if (problem) {
      const evidence = `${options.state}.conflict`;
      await save(evidence, { v: STATE_VERSION, key, checkpoint: note });
      process.exitCode = 1;
      const kept = `Both signed checkpoints are kept, in ${options.state} and ${evidence}.`;
      return report(
        options,
        { ok: false, origin, size, problem },
        `The site's history was rewritten. ${problem}`,
        ...news,
        kept,
      );
    }
    await save(options.state, { v: STATE_VERSION, key, checkpoint: note });
    const outcome = seen
      ? `The history has only grown, from ${seen.size} to ${counted(size, "event")}.`
      : `Now following ${origin}, at ${counted(size, "event")}.`;
    await report(options, { ok: true, origin, size }, ...news, outcome);
  });

function siteAddress(text: string): URL {
  if (!/^https?:\/\//.test(text) || !URL.canParse(text))
    throw new InvalidArgumentError("Give one such as https://community.example.");
  return new URL(text);
}

/** A file that cannot be understood is never taken for a first run, which would trust whatever the site says now. */
async function readState(path: string): Promise<State | undefined> {
  if (!existsSync(path)) return undefined;
  const state = (await readJsonFile(path)) as State | null;
  if (state?.v === STATE_VERSION && typeof state.key === "string" && typeof state.checkpoint === "string")
    return state;
  throw new Unusable(`${path} is not a witness's state, or is from a newer Sysop Desk.`);
}

async function save(path: string, state: State): Promise<void> {
  try {
    await writeFile(`${path}.new`, `${JSON.stringify(state, null, 2)}\n`, { flush: true });
    await rename(`${path}.new`, path);
  } catch (error) {
    throw new Unusable(`Cannot write ${path}: ${messageOf(error)}`);
  }
}
