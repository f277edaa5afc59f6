import { Type } from "typebox";
import { isRefusal } from "../../../domain/refusal.ts";
import { isAdministrator } from "../../../domain/rights/access.ts";
import { isAppointedAnywhere } from "../../../domain/rights/origins.ts";
import { foldName } from "../../../domain/tree/names.ts";
import { personOf } from "../../../projections/reading/reading.ts";
import { noteAttempt } from "../../http/attempt.ts";
import { Done, route } from "../../http/route.ts";
import { Me } from "../../resources.ts";
import { COOKIE, cookieOptions, tokenOf } from "../../sign-in/credentials.ts";
import { SIGN_IN_MS } from "../../sign-in/sign-ins.ts";

export const signInRoutes = [
  route({
    method: "post",
    path: "/login",
    summary: "Signs in, giving a bearer token and a cookie.",
    access: "public",
    body: Type.Object(
      { login: Type.String({ maxLength: 256 }), password: Type.String({ maxLength: 1024 }) },
      { additionalProperties: false },
    ),
    result: Type.Object({
      token: Type.String(),
      account: Type.Object({ id: Type.String(), login: Type.String() }),
    }),
    async handle({ signIns, desk, body, request, response }) {
      noteAttempt(response, { account: desk.replica.site.logins.get(foldName(body.login)) ?? null });
      const signIn = await signIns.signIn(body.login, body.password, request.ip ?? "");
      if (isRefusal(signIn)) return signIn;
      response.cookie(COOKIE, signIn.token, { ...cookieOptions(request), maxAge: SIGN_IN_MS });
      const { id, login } = personOf(desk.replica.site, signIn.account);
      return { token: signIn.token, account: { id, login: login ?? "" } };
    },
  }),

  route({
    method: "post",
    path: "/logout",
    summary: "Ends this sign-in.",
    access: "public",
    result: Done,
    async handle({ signIns, caller, request, response }) {
      if (caller.account) await signIns.signOut(tokenOf(request) ?? "");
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
