import { belongingsOf, type TracedContent } from "../../commands/erasure/belongings.ts";
import { isErased } from "../../commands/ports/vault.ts";
import type { AccountId } from "../../domain/accounts.ts";
import { isEditorEvent, nodeOf } from "../../domain/events.ts";
import { formerMembersJoinedTo } from "../../domain/people/former-members.ts";
import { maySee } from "../../domain/rights/access.ts";
import { pathOf } from "../../domain/tree/locate.ts";
import { followedBy } from "../catching-up/follows.ts";
import { byThread, marksIn } from "../catching-up/mark-list.ts";
import { readMarksOf } from "../catching-up/read-marks.ts";
import type { Desk } from "../desk.ts";
import { joiningDataOf } from "../joining/joining-data.ts";
import { ownCases, presentOwnCase } from "../moderation/own-cases.ts";
import { inboxOf } from "../notifications/inbox.ts";
import { presentNotes } from "../notifications/present-notes.ts";
import type { Services } from "../services.ts";
import { accountOf, type Member } from "./check-it-is-them.ts";
import { signInsOf } from "./own-sign-ins.ts";

/** Base64 encodes three bytes at a time, so pieces can be joined only if each has a multiple of that. */
const BASE64_BYTES = 3;

/** One JSON document, in pieces: all that the member wrote, in every version, and all that is kept about them. No secret is in it. */
export async function* exportOf(
  member: Pick<Member, "desk" | "caller"> & Pick<Services, "addresses">,
): AsyncGenerator<string> {
  const { desk } = member;
  const { site } = desk.replica;
  const account = accountOf(member);
  const { id } = account;
  const reading = desk.reading({ account: id });
  const records = await desk.vault.records.ownedBy(id);
  const inbox = await inboxOf(desk.vault.records, id);
  const about = {
    format: "sysop-desk-member",
    version: 1,
    account: {
      id,
      ...site.people.get(id),
      groups: site.memberships.in(id).keys(),
      hasSecondFactor: account.factor !== undefined,
    },
    signIns: (await signInsOf(desk.vault.records, account)).map(({ began, browser }) => ({ began, browser })),
    ...(await joiningDataOf(member, id)),
    readMarks: byThread(marksIn(await readMarksOf(reading))),
    follows: await followedBy(desk.vault.records, id),
    notifications: await presentNotes(reading, inbox.notes),
    cases: await Promise.all(ownCases(site, id).map((one) => presentOwnCase(desk, reading, one))),
    wantsNotificationsByMail: inbox.wantsMail === true,
    // Records hold secrets, so they are only counted.
    records: Object.fromEntries(
      records.map(({ shelf }) => [shelf, records.filter((one) => one.shelf === shelf).length]),
    ),
  };
  yield `${JSON.stringify(about).slice(0, -1)},\n"changes":[`;
  let separator = "\n";
  for await (const { position, at, event } of desk.history.select({ actor: id, from: "1" })) {
    yield separator + JSON.stringify({ position, at, type: event.type, node: nodeOf(event) });
    separator = ",\n";
  }

  yield '],\n"content":[';
  separator = "\n";
  for (const person of [id, ...formerMembersJoinedTo(site, id).map((former) => former.id)]) {
    for await (const run of belongingsOf({ site, vault: desk.vault, history: desk.history }, person)) {
      for (const content of run.filter((one) => !isCredential(one))) {
        yield* exportContent(desk, id, content, separator);
        separator = ",\n";
      }
    }
  }
  yield "]}\n";
}

function isCredential({ id, uses: [first] }: TracedContent): boolean {
  const event = first && !isEditorEvent(first.event) ? first.event : undefined;
  return event?.type === "PasswordSet" || (event?.type === "AccountCreated" && event.credential.id === id);
}

/** Their words are theirs wherever those now lie, but a place is named only if they may see it. */
async function* exportContent(
  { vault, replica }: Desk,
  account: AccountId,
  { id, uses: [first] }: TracedContent,
  separator: string,
): AsyncGenerator<string> {
  const info = (await vault.describe([id])).get(id);
  if (!info || isErased(info)) return yield `${separator}{"erased":true}`;
  const asker = { site: replica.site, caller: { account } };
  const node = first && replica.site.nodes.get(nodeOf(first.event) ?? "");
  const { storedAt: at, mediaType, fileName } = info;
  const about = {
    at,
    event: first?.event.type,
    node: node?.id,
    path: node && maySee(asker, node) ? pathOf(asker, node) : undefined,
    mediaType,
    fileName,
  };
  if (!info.upload && /^text\/|json$/.test(mediaType)) {
    return yield separator + JSON.stringify({ ...about, text: (await vault.texts([id])).get(id) });
  }
  yield `${separator}${JSON.stringify(about).slice(0, -1)},"base64":"`;
  let held = Buffer.alloc(0);
  for await (const piece of vault.read(id)) {
    const bytes = Buffer.concat([held, piece]);
    held = bytes.subarray(bytes.length - (bytes.length % BASE64_BYTES));
    yield bytes.toString("base64", 0, bytes.length - held.length);
  }
  yield `${held.toString("base64")}"}`;
}
