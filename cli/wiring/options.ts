import { type Command, InvalidArgumentError, Option } from "commander";
import { checkerOf } from "../../commands/validation.ts";
import { DEFAULT_LIMITS, type Limits } from "../../domain/limits.ts";
import { DEFAULT_EVENT_SOURCE } from "../../projections/reading/present-events.ts";
import type { StoreSettings } from "../../stores/open-stores.ts";

/** What every subcommand takes. */
export interface SiteOptions extends StoreSettings {
  readonly limit?: Partial<Limits>;
  readonly editor?: readonly string[];
  readonly eventSource?: string;
  readonly json?: boolean;
  /** No flag: `serve` sets it. */
  readonly stays?: boolean;
}

export function addSiteOptions(program: Command): Command {
  const editors = (value: string, earlier: string[] = []): string[] => [...earlier, ...value.split(",")];
  return program
    .addOption(
      new Option("--data <dir>", "the folder of the embedded stores").env("SYSOP_DATA").default("./data"),
    )
    .addOption(new Option("--eventstore <url>", "keep the log in EventStoreDB").env("SYSOP_EVENTSTORE_URL"))
    .addOption(
      new Option("--mongodb <url>", "keep the views and the vault in MongoDB").env("SYSOP_MONGODB_URL"),
    )
    .addOption(
      new Option("--editor <path-or-package>", "load a third-party editor; repeatable")
        .env("SYSOP_EDITORS")
        .argParser(editors),
    )
    .addOption(
      new Option("--limit <name=value>", "change a limit; repeatable")
        .env("SYSOP_LIMITS")
        .argParser(parseLimits),
    )
    .addOption(
      new Option("--event-source <uri>", "the source of this site's CloudEvents")
        .env("SYSOP_EVENT_SOURCE")
        .default(DEFAULT_EVENT_SOURCE)
        .argParser(parseEventSource),
    )
    .option("--json", "print results for programs");
}

function parseEventSource(text: string): string {
  const fault = checkerOf({ type: "string", format: "uri-reference", pattern: '^[^"]{1,2000}$' })(text);
  if (!fault) return text;
  throw new InvalidArgumentError("It must be a URI, such as https://forum.example or /sites/north.");
}

function parseLimits(text: string, earlier: Partial<Limits> = {}): Partial<Limits> {
  const limits = text.split(",").map((setting) => {
    const [name = "", value = ""] = setting.trim().split("=");
    if (!Object.hasOwn(DEFAULT_LIMITS, name)) {
      throw new InvalidArgumentError(`The limits are: ${Object.keys(DEFAULT_LIMITS).join(", ")}.`);
    }
    return [name, wholeNumber(1)(value)];
  });
  return { ...earlier, ...Object.fromEntries(limits) };
}

export function wholeNumber(least: number, most = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    const range = most === Number.MAX_SAFE_INTEGER ? `of at least ${least}` : `from ${least} to ${most}`;
    throw new InvalidArgumentError(`It must be a whole number ${range}.`);
  };
}
