import { Type } from "typebox";
import { cleanAddress } from "../../../commands/joining/addresses.ts";
import { everyRecord, type VaultRecord } from "../../../commands/ports/vault.ts";
import { notFound, orThrow, refuse } from "../../../domain/refusal.ts";
import { pageOfItems } from "../../../projections/reading/paging.ts";
import { listOf } from "../../../projections/resources.ts";
import { type Call, Done, paged, pagingOf, route } from "../../http/route.ts";
import { takeLinkToReset } from "../../joining/password-resets.ts";
import { Email, MailResource, MailSettingsResource } from "../../joining/resources.ts";
import { draftOf, makeLinkFor, textOf } from "../../mail/letters.ts";
import { MAIL_QUEUE, type Mail, UNSENT_MAIL } from "../../mail/mail-records.ts";

export const mailRoutes = [
  route({
    method: "get",
    path: "/mail",
    summary: "The mails that have not gone out, oldest first.",
    access: "administrator",
    query: paged,
    result: listOf(MailResource),
    async handle(call) {
      const all = await unsentAndQueued(call);
      const { items, next } = pageOfItems(all, pagingOf(call), ({ key }) => key);
      return { items: items.map(present), next };
    },
  }),

  route({
    method: "get",
    path: "/mail/settings",
    summary: "How this process sends mail.",
    access: "administrator",
    result: MailSettingsResource,
    handle: ({ mailer: { smtp, from }, publicUrl }) => ({
      server: smtp?.server ?? null,
      from: typeof from === "string" ? from : from.address,
      publicUrl: publicUrl(),
    }),
  }),

  route({
    method: "post",
    path: "/mail/test",
    summary: "Sends a test mail at once. A refusal says what the mail server answered.",
    access: "administrator",
    body: Type.Object({ to: Email }, { additionalProperties: false }),
    result: Done,
    async handle({ mailer, body }) {
      const fault = await mailer.sendTest(orThrow(cleanAddress(body.to, "to")));
      return fault ? refuse("mail-failed", fault.detail) : {};
    },
  }),

  route({
    method: "post",
    path: "/mail/{id}/text",
    summary: "Writes out a mail that has not gone out, with a new link, for an administrator to pass on.",
    access: "administrator",
    result: Type.Object({ subject: Type.String(), text: Type.String(), url: Type.Optional(Type.String()) }),
    async handle(call) {
      const draft = await draftOf(call, (await findMail(call)).value);
      if (!draft) return refuse("conflict", "There is no reason for this mail any more. You can discard it.");
      const { subject, purpose } = draft;
      const url =
        purpose?.type === "reset"
          ? await takeLinkToReset(call, call.caller, purpose.for.account)
          : await makeLinkFor(call, draft);
      return { subject, text: textOf(draft, url), url };
    },
  }),

  route({
    method: "post",
    path: "/mail/{id}/retry",
    summary: "Queues a mail afresh.",
    access: "administrator",
    result: Done,
    async handle(call) {
      const { key, value, owner } = await findMail(call);
      await call.desk.vault.records.remove(UNSENT_MAIL, [key]);
      await call.mailer.enqueue(key, value, owner);
      return {};
    },
  }),

  route({
    method: "delete",
    path: "/mail/{id}",
    summary: "Discards a mail that has not gone out.",
    access: "administrator",
    result: Done,
    async handle(call) {
      const { key } = await findMail(call);
      for (const shelf of [MAIL_QUEUE, UNSENT_MAIL]) await call.desk.vault.records.remove(shelf, [key]);
      return {};
    },
  }),
];

/** A mail is on both shelves for a moment, when it is given up. */
async function unsentAndQueued({ desk }: Call): Promise<VaultRecord<Mail>[]> {
  const queued = await everyRecord<Mail>(desk.vault.records, MAIL_QUEUE);
  const unsent = await everyRecord<Mail>(desk.vault.records, UNSENT_MAIL);
  const byKey = new Map([...queued, ...unsent].map((record) => [record.key, record]));
  return [...byKey.values()].sort((a, b) => (a.key < b.key ? -1 : 1));
}

async function findMail(call: Call): Promise<VaultRecord<Mail>> {
  return orThrow(
    (await unsentAndQueued(call)).find(({ key }) => key === call.param("id")) ?? notFound("mail"),
  );
}

function present({ shelf, key: id, value }: VaultRecord<Mail>): MailResource {
  const { to, letter, queuedAt, attempts, dueAt, fault = null } = value;
  const state = shelf === MAIL_QUEUE ? "queued" : fault ? "failed" : "kept";
  return {
    id,
    state,
    to,
    type: letter.type,
    queuedAt,
    attempts,
    nextAttemptAt: state === "queued" ? dueAt : null,
    fault,
  };
}
