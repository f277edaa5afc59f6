import { Type } from "typebox";
import { findAccount } from "../../../commands/find.ts";
import { answerSignUp } from "../../../commands/joining/answer-sign-up.ts";
import { isWaitingForApproval } from "../../../domain/people/joining.ts";
import { orThrow } from "../../../domain/refusal.ts";
import { pageOfItems } from "../../../projections/reading/paging.ts";
import { personOf } from "../../../projections/reading/reading.ts";
import { listOf } from "../../../projections/resources.ts";
import { Done, paged, pagingOf, route } from "../../http/route.ts";
import { sendJson } from "../../http/send-json.ts";
import { putInHistory } from "../../integrations.ts";
import { SignUpBody, SignUpResource } from "../../joining/resources.ts";
import { signUpWithPassword } from "../../joining/sign-up.ts";
import { admit } from "../../sign-in/admit.ts";

export const signUpRoutes = [
  route({
    method: "post",
    path: "/sign-up",
    summary: "Makes one's own account and signs in to it, or answers 202 while it has to wait.",
    access: "public",
    body: SignUpBody,
    result: Type.Object({
      token: Type.String(),
      account: Type.Object({ id: Type.String(), login: Type.String() }),
    }),
    also: { 202: Type.Object({ waitsFor: Type.Enum(["email", "approval"]) }) },
    async handle(call) {
      const joined = await signUpWithPassword(call, call.body, call.request.ip ?? "");
      if (joined.waitsFor) return void sendJson(call.response, 202, { waitsFor: joined.waitsFor });
      const { token } = orThrow(await admit(call, joined.account));
      const { id, login } = personOf(call.desk.replica.site, joined.account);
      return { token, account: { id, login: login ?? "" } };
    },
  }),

  route({
    method: "get",
    path: "/sign-ups",
    summary: "The accounts that wait for approval, oldest first.",
    access: "administrator",
    query: paged,
    result: listOf(SignUpResource),
    async handle(call) {
      await call.desk.writer.refresh();
      const { site } = call.reading;
      const waiting = site.accounts.values().filter(({ id }) => isWaitingForApproval(site, id));
      const { items, next } = pageOfItems(waiting, pagingOf(call), ({ id }) => Number(id));
      const shown = items.map(async ({ id, waitingSince: since = "" }) => {
        return { ...personOf(site, id), email: (await call.addresses.addressOf(id)) ?? null, since };
      });
      return { items: await Promise.all(shown), next };
    },
  }),

  ...[true, false].map((isApproved) =>
    route({
      method: "post",
      path: `/sign-ups/{id}/${isApproved ? "approve" : "decline"}`,
      summary: isApproved ? "Lets a waiting account in, and tells its owner." : "Erases a waiting account.",
      access: "administrator",
      result: Done,
      async handle(call) {
        const command = { type: "AnswerSignUp", account: call.param("id"), isApproved };
        await putInHistory(call, { definition: answerSignUp, command });
        if (!isApproved) return {};
        const account = orThrow(findAccount(call.reading, command.account)).id;
        const email = await call.addresses.addressOf(account);
        if (email) await call.mailer.queue(email, { type: "approved", account }, account);
        return {};
      },
    }),
  ),
];
