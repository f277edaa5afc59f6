import { text } from "node:stream/consumers";
import { Command } from "commander";
import { SHORTEST_PASSWORD } from "../../commands/schema.ts";
import { invalid, orThrow } from "../../domain/refusal.ts";
import { report } from "../terminal/output.ts";
import { submit } from "../terminal/submit.ts";
import type { SiteOptions } from "../wiring/options.ts";
import { withSite } from "../wiring/site.ts";

export const passwd = new Command("passwd")
  .description("set a password, asked for in a terminal or else read from standard input")
  .argument("<login>")
  .option(
    "--remove-second-factor",
    "also take the account's second factor away, for somebody who has lost it",
  )
  .action((login: string, { removeSecondFactor }: { removeSecondFactor?: true }, command: Command) => {
    const options = command.optsWithGlobals<SiteOptions>();
    return withSite(options, async (desk) => {
      const password = await readPassword();
      if (password.length < SHORTEST_PASSWORD) {
        orThrow(invalid("password", `A password has at least ${SHORTEST_PASSWORD} characters.`));
      }
      await submit(desk, { type: "SetPassword", account: login, password });
      if (removeSecondFactor) await submit(desk, { type: "RemoveSecondFactor", account: login });
      await report(options, { login }, `Set the password of ${login}, and ended its sign-ins.`);
    });
  });

async function readPassword(): Promise<string> {
  if (!process.stdin.isTTY) return (await text(process.stdin)).split(/\r?\n/)[0] ?? "";
  const { default: ask } = await import("@inquirer/password");
  const password = await ask({ message: "New password:" });
  const isSame = password === (await ask({ message: "Once more:" }));
  return orThrow(isSame ? password : invalid("password", "The two passwords differ. Nothing was changed."));
}
