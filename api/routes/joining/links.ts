import { Type } from "typebox";
import { Password } from "../../../commands/schema.ts";
import { orThrow } from "../../../domain/refusal.ts";
import { Done, route } from "../../http/route.ts";
import { askToChangeEmail, changeEmail, confirmEmail } from "../../joining/email.ts";
import { askForReset, confirmReset, takeLinkToReset } from "../../joining/password-resets.ts";
import { Code, Email } from "../../joining/resources.ts";
import { checkItIsThem } from "../../own-account/check-it-is-them.ts";

const exactly = { additionalProperties: false };

export const linkRoutes = [
  route({
    method: "post",
    path: "/password-resets",
    summary:
      "Mails a link that resets a password. The answer is the same whether or not the address has an account.",
    access: "public",
    body: Type.Object({ email: Email }, exactly),
    status: 202,
    result: Done,
    handle: (call) => askForReset(call, call.body.email, call.request.ip ?? "").then(() => ({})),
  }),

  route({
    method: "post",
    path: "/password-resets/confirm",
    summary: "Sets a password by a reset link, and ends the account's sign-ins. It signs nobody in.",
    access: "public",
    body: Type.Object({ code: Code, password: Password }, exactly),
    result: Done,
    handle: (call) => confirmReset(call, call.body.code, call.body.password).then(() => ({})),
  }),

  route({
    method: "post",
    path: "/accounts/{id}/reset-link",
    summary: "Makes a link that resets an account's password, for an administrator to pass on.",
    access: "administrator",
    result: Type.Object({ url: Type.String() }),
    handle: async (call) => ({ url: await takeLinkToReset(call, call.caller, call.param("id")) }),
  }),

  route({
    method: "post",
    path: "/me/email",
    summary: "Mails a link that makes an address the caller's. With null, removes the address at once.",
    access: "member",
    body: Type.Object(
      {
        email: Type.Union([Email, Type.Null()]),
        current: Type.String({ maxLength: 1024, description: "The password." }),
      },
      exactly,
    ),
    status: 202,
    result: Done,
    async handle(call) {
      const { caller, body } = call;
      orThrow(await checkItIsThem(call, body.current));
      await (body.email === null
        ? changeEmail(call, caller, null)
        : askToChangeEmail(call, caller, body.email));
      return {};
    },
  }),

  route({
    method: "post",
    path: "/email/confirm",
    summary: "Uses a link that checks an address, of a sign-up or of an account. It signs nobody in.",
    access: "public",
    body: Type.Object(
      {
        code: Code,
        login: Type.Optional(
          Type.String({ maxLength: 64, description: "For a sign-up whose login has been taken since." }),
        ),
      },
      exactly,
    ),
    result: Type.Object({ waitsFor: Type.Optional(Type.Literal("approval")) }),
    handle: async (call) => ({
      waitsFor: (await confirmEmail(call, call.body.code, call.body.login)).waitsFor,
    }),
  }),
];
