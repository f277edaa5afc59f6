import type { JobStep } from "../../commands/decision.ts";
import { holderOfAddress } from "../../commands/joining/addresses.ts";
import { aliasMaker } from "../../commands/nodes/aliases.ts";
import { type Account, EVERYONE, MEMBERS } from "../../domain/accounts.ts";
import { identityOf } from "../../domain/people/former-members.ts";
import { excerpt, invalid, orThrow, Refused } from "../../domain/refusal.ts";
import { needAdministrator } from "../../domain/rights/actions.ts";
import { foldName } from "../../domain/tree/names.ts";
import { madeUnderAlias } from "../../projections/history/aliased.ts";
import { DELIMITER } from "../csv/import/delimiter.ts";
import type { Importer, ImportTask } from "../importer.ts";
import { ENCODING } from "../text/decode-text.ts";
import { splitLines } from "../text/lines.ts";
import { stepFor } from "../tree/entry.ts";
import type { Member } from "./read-members.ts";
import { isMembersHeader, readMembers } from "./read-members.ts";
import { welcomeOnce } from "./welcome-once.ts";

const YES_OR_NO = ["yes", "no"];
const SHUT_OUT = {
  erased: "members who have been erased here",
  disabled: "members whose accounts here are disabled, as an undo leaves them",
};

/** A table of accounts and their groups. An account that is there is never changed, since it may be somebody else's. */
export const membersImporter: Importer = {
  name: "members",
  label: "Table of members (CSV)",
  options: [
    ENCODING,
    DELIMITER,
    {
      name: "mail",
      description: "Whether to mail each new member a link to choose a password; no by default",
      choices: YES_OR_NO,
    },
    {
      name: "join",
      description: "Whether to give each new member the imported messages of their address; no by default",
      choices: YES_OR_NO,
    },
  ],
  isSiteWide: true,

  recognises: (start) => !/^\s*[<{]/.test(start) && splitLines(start).slice(0, 3).some(isMembersHeader),

  async read(file) {
    const { reading, options, welcome } = file;
    orThrow(needAdministrator(reading, "Importing members"));
    if (options.mail === "yes" && !welcome) {
      const detail =
        'This site has no mail server. Start it with --smtp, or import without the option "mail".';
      throw new Refused(invalid("mail", detail));
    }
    const members = await readMembers(file);
    const imported = new Set<string>();
    return {
      steps: (task) => stepsOf(task, members, imported),
      finish: options.mail === "yes" ? () => welcomeOnce(file, imported) : undefined,
    };
  },
};

/** `imported` gets the login of each account that this run or an earlier one has made for a row. */
async function* stepsOf(
  task: ImportTask,
  members: readonly Member[],
  imported: Set<string>,
): AsyncGenerator<JobStep> {
  const { reading, tally, warn } = task;
  const aliases = await aliasMaker(reading.vault);
  const lineOf = new Map<string, number>();
  const groupsMade = new Set<string>();
  imported.clear();

  for (const member of members) {
    const { line, login, displayName = login, email, groups } = member;
    const keys = [`login ${foldName(login)}`, ...(email ? [`address ${email.toLowerCase()}`] : [])];
    const twin = keys.map((key) => lineOf.get(key)).find(Boolean);
    if (twin) {
      warn(`Line ${line}: the login or the address is on line ${twin} too, and only that row counts.`);
      task.passOver("rows that repeat a login or an address");
      continue;
    }
    for (const key of keys) lineOf.set(key, line);
    const alias = aliases.on("members", keys.at(-1) as string);
    const earlier = await accountUnder(task, alias);
    if (earlier?.status === "active") {
      imported.add(reading.site.people.get(earlier.id)?.login ?? login);
      const steps = [...joining(task, member, earlier.id)];
      tally[steps.length > 0 ? "updated" : "skipped"] += 1;
      yield* steps;
    } else if (earlier) task.passOver(SHUT_OUT[earlier.status]);
    if (earlier || (await clashes(task, member))) continue;

    for (const name of groups) {
      const group = foldName(name);
      const present = reading.site.groups.get(group);
      if (present && !groupsMade.has(group) && group !== EVERYONE && group !== MEMBERS)
        warn(`The group ${excerpt(name)} is here already, so its new members get all of its rights.`);
      if (present || groupsMade.has(group)) continue;
      groupsMade.add(group);
      yield stepFor({ line }, { type: "CreateGroup", name });
    }
    const ref = `member:${line}`;
    yield stepFor(
      { line },
      {
        type: "ImportAccount",
        ref,
        login,
        displayName,
        email,
        groups: [...new Set(groups)],
        aliases: [alias],
      },
    );
    yield* joining(task, member, `$${ref}`);
    tally.created += 1;
    imported.add(login);
  }
}

function* joining(
  { reading: { site }, options }: ImportTask,
  member: Member,
  account: string,
): Generator<JobStep> {
  const { login, email } = member;
  const former =
    options.join === "yes" &&
    email &&
    site.identities.get(identityOf({ displayName: login, address: email }));
  if (former && !site.formerMembers.get(former)?.joinedTo)
    yield stepFor(member, { type: "JoinFormerMember", formerMember: former, account });
}

async function accountUnder({ reading }: ImportTask, alias: string): Promise<Account | undefined> {
  const [made] = await madeUnderAlias(reading, alias);
  return made && "account" in made ? reading.site.accounts.get(String(made.account)) : undefined;
}

/** Whether somebody who is here has the row's address or its login. It is counted if so. */
async function clashes(task: ImportTask, { line, login, email }: Member): Promise<boolean> {
  const { site, vault } = task.reading;
  if (email && (await holderOfAddress(site, vault, email)).holder) task.tally.skipped += 1;
  else if (site.logins.get(foldName(login))) {
    task.warn(
      `Line ${line}: an account here has the login ${excerpt(login)}. Give the row another, if it is somebody else.`,
    );
    task.passOver("rows whose login is in use");
  } else return false;
  return true;
}
