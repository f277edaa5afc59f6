import type { JobStep } from "../../commands/decision.ts";
import { holderOfAddress } from "../../commands/joining/addresses.ts";
import { aliasMaker } from "../../commands/nodes/aliases.ts";
import { EVERYONE, MEMBERS } from "../../domain/accounts.ts";
import { identityOf } from "../../domain/people/former-members.ts";
import { isErasedPerson } from "../../domain/people/whose-words.ts";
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

const YES_OR_NO = ["yes", "no"];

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
      throw new Refused(
        invalid(
          "mail",
          "No mail can be sent from here. Import in the editor or by the API, on a site that has a mail server.",
        ),
      );
    }
    const members = await readMembers(file);
    const added = new Set<string>();
    return {
      steps: (task) => stepsOf(task, members, added),
      async finish() {
        if (options.mail !== "yes") return;
        for (const login of added) await welcome?.(login);
      },
    };
  },
};

async function* stepsOf(
  task: ImportTask,
  members: readonly Member[],
  added: Set<string>,
): AsyncGenerator<JobStep> {
  const { reading, tally, options, warn } = task;
  const aliases = await aliasMaker(reading.vault);
  const lineOf = new Map<string, number>();
  const groupsMade = new Set<string>();
  added.clear();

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
    if (await isSettled(task, member, alias)) continue;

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
    const former =
      options.join === "yes" &&
      email &&
      reading.site.identities.get(identityOf({ displayName, address: email }));
    if (former && !reading.site.formerMembers.get(former)?.joinedTo) {
      yield stepFor({ line }, { type: "JoinFormerMember", formerMember: former, account: `$${ref}` });
    }
    tally.created += 1;
    added.add(login);
  }
}

/** Whether the member is here, has been erased, or clashes with somebody who is here. */
async function isSettled(task: ImportTask, { line, login, email }: Member, alias: string): Promise<boolean> {
  const { site, vault } = task.reading;
  const [earlier] = (await madeUnderAlias(task.reading, alias)).flatMap((event) =>
    "account" in event ? String(event.account) : [],
  );
  const holder = email && (await holderOfAddress(site, vault, email)).holder;
  if (earlier && isErasedPerson(site, earlier)) task.passOver("members who have been erased here");
  else if (earlier || holder) task.tally.skipped += 1;
  else if (site.logins.get(foldName(login))) {
    task.warn(
      `Line ${line}: an account here has the login ${excerpt(login)}. Give the row another, if it is somebody else.`,
    );
    task.passOver("rows whose login is in use");
  } else return false;
  return true;
}
