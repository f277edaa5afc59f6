import { readInvitation } from "../../api/joining/invitations.ts";
import { SIGN_UP_PAGE } from "../../api/joining/links.ts";
import { SignUpBody } from "../../api/joining/resources.ts";
import { signUpWithPassword } from "../../api/joining/sign-up.ts";
import { checkerOf, refusalOf } from "../../commands/validation.ts";
import { checkMaySignUp, signUpModeOf } from "../../domain/people/joining.ts";
import { html } from "../../editors/rendering/html.ts";
import { SIGN_IN, SITE } from "../addresses.ts";
import { type Field, form } from "../forms/fields.ts";
import { formPage, goTo } from "../forms/form.ts";
import { letIn } from "../forms/let-in.ts";
import { notice } from "../pages/notices.ts";
import { signOnLink } from "../sign-on/sign-on-pages.ts";
import { checkNewPassword, newPasswordField } from "./new-password.ts";
import { linkOnItsWay, waitingForApproval } from "./notices.ts";
import { DISPLAY_NAME_FIELD, LOGIN_FIELD } from "./sign-up-fields.ts";

const checkBody = checkerOf(SignUpBody);

export const signUpPage = formPage({
  path: SIGN_UP_PAGE,
  access: "public",

  async show(visit) {
    const { desk, caller, isSent } = visit;
    const code = visit.value("code") || undefined;
    if (caller.account !== null && !isSent && !code) return goTo(SITE);
    const invitation = code === undefined ? undefined : await readInvitation(desk, code);
    const { site } = desk.replica;
    const mode = signUpModeOf(site);
    const signIn = html`<p>Already a member? <a href="${SIGN_IN}">Sign in</a>.</p>`;
    const refusal = checkMaySignUp(site, invitation?.id, new Date().toISOString());
    const isOpenAnyway = code && (mode === "open" || mode === "approval");
    const instead =
      refusal && isOpenAnyway && html`<p><a href="${SIGN_UP_PAGE}">Sign up without an invitation</a></p>`;
    if (refusal && !isSent) return notice("Sign up", html`<p>${refusal.detail}</p>${instead}${signIn}`, 403);

    const fields: Field[] = [
      LOGIN_FIELD,
      DISPLAY_NAME_FIELD,
      {
        name: "email",
        label: "E-mail address",
        type: "email",
        hint: "It lets you reset a lost password. Other members never see it.",
        initial: invitation?.email,
        isOptional: true,
        autocomplete: "email",
      },
      newPasswordField("Password"),
    ];
    const lead = invitation
      ? "You have been invited."
      : mode === "approval" && "An administrator approves each new account.";
    return notice(
      "Sign up",
      html`${lead && html`<p>${lead}</p>`}${form(visit, { button: "Sign up", hidden: { code }, fields })}${signOnLink(visit, code)}${instead}${signIn}`,
    );
  },

  async submit(visit) {
    const given = (name: string): string | undefined => visit.value(name).trim() || undefined;
    const [login, password] = [visit.value("login"), visit.value("password")];
    const body = {
      login,
      password,
      email: given("email"),
      displayName: given("displayName"),
      invitation: given("code"),
    };
    const fault = checkBody(body);
    const refusal = checkNewPassword(password) ?? (fault && refusalOf(fault, "the form"));
    if (refusal) return refusal;
    const joined = await signUpWithPassword(visit, body, visit.request.ip ?? "");
    if (joined.waitsFor === undefined) return letIn(visit, joined.account);
    if (joined.waitsFor === "approval") return waitingForApproval();
    return notice(
      "Check your mail",
      html`<p>${linkOnItsWay(visit, html`So that you can confirm <b>${body.email}</b> and finish signing up,`)}</p>`,
    );
  },
});
