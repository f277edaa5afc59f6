import { Type } from "typebox";
import { orThrow } from "../../../domain/refusal.ts";
import { isAdministrator } from "../../../domain/rights/access.ts";
import { isAppointedAnywhere } from "../../../domain/rights/origins.ts";
import { foldName } from "../../../domain/tree/names.ts";
import { personOf } from "../../../projections/reading/reading.ts";
import { noteAttempt } from "../../http/attempt.ts";
import { Done, route } from "../../http/route.ts";
import { Me } from "../../resources.ts";
import { admit } from "../../sign-in/admit.ts";
import { COOKIE, cookieOptions, tokenOf } from "../../sign-in/credentials.ts";

export const signInRoutes = [
  route({
    method: "post",
    path: "/login",
    summary: "Signs in, giving a bearer token and a cookie.",
    access: "public",
    body: Type.Object(
      {
        login: Type.String({ maxLength: 256 }),
        password: Type.String({ maxLength: 1024 }),
        code: Type.Optional(
          Type.String({
            maxLength: 40,
            description: "For an account with a second factor: from its app, or a recovery code.",
          }),
        ),
      },
      { additionalProperties: false },
    ),
    result: Type.Object({
      token: Type.String(),
      account: Type.Object({ id: Type.String(), login: Type.String() }),
    }),
    async handle({ signIns, desk, body, request, response }) {
      noteAttempt(response, { account: desk.replica.site.logins.get(foldName(body.login)) ?? null });
      const account = orThrow(await signIns.check(body.login, body.password, request.ip ?? ""));
      const { token } = orThrow(await admit({ desk, signIns, response }, account.id, body.code));
      const { id, login } = personOf(desk.replica.site, account.id);
      return { token, account: { id, login: login ?? "" } };
    },
  }),

  route({
    method: "post",
    path: "/logout",
    summary: "Ends this sign-in.",
    access: "public",
    result: Done,
    async handle({ signIns, request, response }) {
      const token = tokenOf(request);
      if (token && (await signIns.holderOf(token))) await signIns.signOut(token);
      response.clearCookie(COOKIE, cookieOptions(request));
      return {};
    },
  }),

  route({
    method: "get",
    path: "/me",
    summary: "Who is signed in.",
    access: "member",
    result: Me,
    handle({ reading, caller }) {
      const account = personOf(reading.site, caller.account);
      const groups = reading.site.memberships.in(caller.account).keys().sort();
      return {
        ...account,
        account,
        groups,
        administrator: isAdministrator(reading),
        appointedManager: isAppointedAnywhere(reading),
      };
    },
  }),
];
