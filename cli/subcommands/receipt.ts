import { Command } from "commander";
import { counted } from "../../domain/wording.ts";
import { checkReceipt } from "../proof/check-receipt.ts";
import { readJsonFile, verifierKeyIn } from "../proof/read-files.ts";
import { report } from "../terminal/output.ts";

export const receipt = new Command("receipt")
  .description("check a change's receipt, offline")
  .argument("<file>")
  .requiredOption("--key <key>", "the site's verifier key from /tlog/key, or a file that holds it")
  .action(async (file: string, _, command: Command) => {
    const options = command.optsWithGlobals<{ key: string; json?: boolean }>();
    const { checkpoint, events, texts } = checkReceipt(
      await readJsonFile(file),
      await verifierKeyIn(options.key),
    );
    const { origin, size } = checkpoint;
    await report(
      options,
      { ok: true, origin, size, events, texts },
      ...events.map(
        ({ position, at, actor, type, data, withheld }) =>
          `Event ${position}, ${at}, account ${actor}: ${type} ${JSON.stringify(data)}${withheld > 0 ? ` (${counted(withheld, "field")} withheld)` : ""}`,
      ),
      ...texts.map((text) => `Text: ${JSON.stringify(text)}`),
      `The receipt is sound: ${origin} has signed all of this, in a log of ${counted(size, "event")}.`,
    );
  });
