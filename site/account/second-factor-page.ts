import { renderSVG } from "uqr";
import { changeOwn } from "../../api/own-account/change-own.ts";
import { accountOf, checkItIsThem } from "../../api/own-account/check-it-is-them.ts";
import { beginSignIn } from "../../api/sign-in/admit.ts";
import {
  checkCode,
  isSecret,
  newSecret,
  recoveryCodesLeft,
  SECOND_FACTORS,
  storeFactor,
  uriOf,
} from "../../api/sign-in/second-factors.ts";
import { setOwnSecondFactor } from "../../commands/accounts/second-factor.ts";
import { needsSecondFactor } from "../../domain/people/second-factor.ts";
import { orThrow } from "../../domain/refusal.ts";
import { counted } from "../../domain/wording.ts";
import { type Html, html, trustedHtml } from "../../editors/rendering/html.ts";
import { SECOND_FACTOR, SITE } from "../addresses.ts";
import { form, success } from "../forms/fields.ts";
import { formPage, goTo } from "../forms/form.ts";
import { accountPage, type MemberVisit, proofField } from "./account-page.ts";

const TITLE = "Second factor";
const CODE = { name: "code", label: "Code", autocomplete: "one-time-code", maxLength: 40 };

export const secondFactorPage = formPage({
  path: SECOND_FACTOR,
  access: "member",
  admitsWithoutSecondFactor: true,

  show: async (visit) =>
    accountPage(visit, TITLE, await (accountOf(visit).factor ? whileOn : whileOff)(visit)),

  async submit(visit) {
    const { records } = visit.desk.vault;
    const account = accountOf(visit);
    orThrow(await checkItIsThem(visit, visit.value("current")));
    if (account.factor) {
      orThrow(await checkCode(records, account, visit.value("code")));
      await setFactor(visit, null);
      return goTo(SECOND_FACTOR);
    }
    const { factor, recoveryCodes } = orThrow(
      await storeFactor(records, account.id, visit.value("secret"), visit.value("code")),
    );
    await setFactor(visit, factor);
    return accountPage(
      visit,
      TITLE,
      html`${success("Your second factor is on.")} <h2>Recovery codes</h2>
        <p>If you lose your app, each of these gets you in once. Keep them somewhere safe now: they are not shown again.</p>
        <ul class="codes">${recoveryCodes.map((code) => html`<li><code>${code}</code></li>`)}</ul>
        <p><a class="button" href="${SITE}">I have kept them</a></p>`,
    );
  },
});

/** That ends every sign-in, so this browser gets a new one. Any other factor's secret is of no more use. */
async function setFactor(visit: MemberVisit, factor: string | null): Promise<void> {
  const { records } = visit.desk.vault;
  await changeOwn(visit, setOwnSecondFactor, factor);
  await beginSignIn(visit, accountOf(visit));
  const owned = await records.ownedBy(visit.caller.account);
  await records.remove(
    SECOND_FACTORS,
    owned.flatMap(({ shelf, key }) =>
      shelf === SECOND_FACTORS && key !== accountOf(visit).factor ? key : [],
    ),
  );
}

async function whileOff(visit: MemberVisit): Promise<Html> {
  const { site } = visit.reading;
  // Only a form of ours can bring the secret back. In an address, somebody else could choose it.
  const secret = visit.isSent && isSecret(visit.value("secret")) ? visit.value("secret") : newSecret();
  const uri = uriOf(
    secret,
    new URL(visit.publicUrl()).hostname,
    site.people.get(visit.caller.account)?.login ?? "",
  );
  const fields = [{ ...CODE, hint: "The six digits that the app then shows." }, await proofField(visit)];
  return html`${needsSecondFactor(site, visit.caller.account) && html`<p class="notice">This site needs a second factor for your level. Turn it on to go on.</p>`}
    <p>With a second factor, your password alone lets nobody in. Scan this with an authenticator app, or type the key into it.</p>
    <div class="qr" role="img" aria-label="The key as a QR code">${trustedHtml(renderSVG(uri, { border: 3 }))}</div>
    <p>Key: <code class="key">${secret.replace(/.{4}(?!$)/g, "$& ")}</code></p>
    ${form(visit, { button: "Turn on", hidden: { secret }, fields })}`;
}

async function whileOn(visit: MemberVisit): Promise<Html> {
  const left = await recoveryCodesLeft(visit.desk.vault.records, accountOf(visit));
  return html`<p>Your second factor is on. You have ${counted(left, "recovery code", "recovery codes")} left.</p>
    <p>For a new phone or new recovery codes, turn it off and on again.</p>
    ${form(visit, { button: "Turn off", isDangerous: true, fields: [CODE, await proofField(visit)] })}`;
}
