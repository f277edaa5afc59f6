import { countSignUp, join } from "../../api/joining/join.ts";
import { PendingStep } from "../../api/sign-in/pending-steps.ts";
import type { Vouched } from "../../api/sign-on/provider.ts";
import { NO_PASSWORD } from "../../commands/accounts/passwords.ts";
import { setOwnSignOn } from "../../commands/accounts/sign-on.ts";
import { checkMaySignUp } from "../../domain/people/joining.ts";
import { forbidden, invalid, orThrow, Refused } from "../../domain/refusal.ts";
import { html } from "../../editors/rendering/html.ts";
import { SIGN_IN, SIGN_ON } from "../addresses.ts";
import { form } from "../forms/fields.ts";
import { type FormVisit, formPage, goTo, type Shown } from "../forms/form.ts";
import { letIn } from "../forms/let-in.ts";
import { waitingForApproval } from "../joining/notices.ts";
import { DISPLAY_NAME_FIELD, LOGIN_FIELD } from "../joining/sign-up-fields.ts";
import { notice } from "../pages/notices.ts";
import { followGroups } from "./follow-groups.ts";
import type { Purpose } from "./trip.ts";

const PATH = `${SIGN_ON}/join`;
const LINK_INSTEAD =
  "If you already have an account here, sign in with its password and link it on your own pages.";

const stranger = new PendingStep<Vouched & Pick<Purpose, "back" | "invitation">>("stranger");

/** Somebody whom the provider knows and the site does not joins under the same rule as anybody else. */
export async function welcomeStranger(
  visit: FormVisit,
  vouched: Vouched,
  { back, invitation }: Purpose,
): Promise<Shown> {
  const { replica, vault } = visit.desk;
  const refusal = checkMaySignUp(replica.site, invitation, new Date().toISOString());
  if (refusal)
    throw new Refused(
      forbidden(`No account here is linked to that sign-on. ${refusal.detail} ${LINK_INSTEAD}`),
    );
  await stranger.begin(vault.records, visit.response, { ...vouched, back, invitation });
  return goTo(PATH);
}

export const strangerPage = formPage({
  path: PATH,
  access: "public",

  async show(visit) {
    const known = await stranger.of(visit.desk.vault.records, visit.request);
    if (!known) return goTo(SIGN_IN);
    const fields = [
      { ...LOGIN_FIELD, initial: known.login },
      { ...DISPLAY_NAME_FIELD, initial: known.displayName },
    ];
    return notice(
      "Choose your name",
      html`${form(visit, { button: "Sign up", fields })}<p>${LINK_INSTEAD}</p>`,
    );
  },

  async submit(visit) {
    const { records } = visit.desk.vault;
    const known = await stranger.of(records, visit.request);
    if (!known) return goTo(SIGN_IN);
    const login = visit.value("login");
    if (login.length > LOGIN_FIELD.maxLength)
      return invalid("login", `A login has at most ${LOGIN_FIELD.maxLength} characters.`);
    const admission = {
      login,
      displayName: visit.value("displayName"),
      invitation: known.invitation,
      passwordHash: NO_PASSWORD,
      also: [{ command: { type: "SetOwnSignOn" }, definition: setOwnSignOn, facts: known.identity }],
    };
    orThrow(await join(visit, { ...admission, dryRun: true }));
    orThrow(await countSignUp(visit, visit.request.ip ?? ""));
    const { account, waitsFor } = orThrow(await join(visit, admission));
    await stranger.end(records, visit.response);
    if (waitsFor) return waitingForApproval();
    await followGroups(visit, account, known);
    return letIn(visit, account, known.back);
  },
});
