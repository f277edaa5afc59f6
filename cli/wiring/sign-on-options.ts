import { type Command, InvalidArgumentError, Option } from "commander";
import { LOOPBACK } from "../../api/mail/smtp.ts";
import type { SignOnSettings } from "../../api/sign-on/provider.ts";
import { Unusable } from "../../commands/ports/store-faults.ts";

export function addSignOnOptions(command: Command): void {
  const option = (flags: string, description: string, variable: string): Option =>
    new Option(flags, description).env(`SYSOP_OIDC_${variable}`);
  command
    .addOption(
      option("--oidc-issuer <url>", "offer single sign-on by this OpenID provider", "ISSUER").argParser(
        parseIssuer,
      ),
    )
    .addOption(
      option(
        "--oidc-client-id <id>",
        "this site's id there; its secret goes in SYSOP_OIDC_CLIENT_SECRET",
        "CLIENT_ID",
      ),
    )
    .addOption(option("--oidc-scope <scopes>", 'what to ask it for; "openid profile" by default', "SCOPE"))
    .addOption(
      option(
        "--oidc-groups-claim <name>",
        'the claim that lists groups; "groups" by default',
        "GROUPS_CLAIM",
      ),
    )
    .addOption(
      option(
        "--oidc-group <value=group>",
        "keep a group here in step with a value of that claim; repeatable",
        "GROUPS",
      ).argParser(parseGroups),
    );
}

/** The secret has no flag, since other users of the machine can read a command line. */
export function withClientSecret<Settings extends SignOnSettings>(settings: Settings): Settings {
  if (Boolean(settings.oidcIssuer) !== Boolean(settings.oidcClientId)) {
    throw new Unusable("Single sign-on needs both --oidc-issuer and --oidc-client-id.");
  }
  return { ...settings, oidcClientSecret: process.env.SYSOP_OIDC_CLIENT_SECRET || undefined };
}

function parseIssuer(text: string): string {
  const { protocol, hostname = "" } = URL.canParse(text) ? new URL(text) : ({} as Partial<URL>);
  const isLoopback = LOOPBACK.test(hostname);
  if (text === "" || protocol === "https:" || (protocol === "http:" && isLoopback)) return text;
  throw new InvalidArgumentError("It must be an https:// address. Only one on this machine may be http://.");
}

function parseGroups(text: string, earlier: SignOnSettings["oidcGroup"] = []): SignOnSettings["oidcGroup"] {
  const pairs = text
    .split(";")
    .filter(Boolean)
    .map((pair) => {
      const [, value, group] = /^(.+)=([^=]+)$/.exec(pair.trim()) ?? [];
      if (value && group) return [value, group] as const;
      throw new InvalidArgumentError(
        "It must be a value of the claim, =, and a group here, such as staff=moderators.",
      );
    });
  return [...earlier, ...pairs];
}
