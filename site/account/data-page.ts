import { checkItIsThem } from "../../api/own-account/check-it-is-them.ts";
import { COOKIE, cookieOptions } from "../../api/sign-in/credentials.ts";
import type { Written } from "../../commands/writer/append-batch.ts";
import { invalid, isRefusal, orThrow, type Refusal } from "../../domain/refusal.ts";
import { counted } from "../../domain/wording.ts";
import { html } from "../../editors/rendering/html.ts";
import { ACCOUNT } from "../addresses.ts";
import { form } from "../forms/fields.ts";
import { formPage, goTo } from "../forms/form.ts";
import { accountPage, type MemberVisit, proofField } from "./account-page.ts";

const ERASE = `${ACCOUNT}/erase`;
const ERASED = `${ACCOUNT}/erased`;
const PATIENCE_MS = 10_000;

export const dataPage = formPage({
  path: `${ACCOUNT}/data`,
  access: "member",
  show: (visit) =>
    accountPage(
      visit,
      "Your data",
      html`<p>You can download all that you have written here, and all that is kept about you, as one JSON file.</p>
        <p><a class="button" href="/api/v1/me/export" download>Download your data</a></p>
        <h2>Leaving</h2> <p>You can <a href="${ERASE}">erase your account</a>, with your words.</p>`,
    ),
});

export const erasePage = formPage({
  path: ERASE,
  access: "member",

  async show(visit) {
    const trial = await erase(visit, "erase", true);
    if (isRefusal(trial))
      return accountPage(visit, "Erase your account", html`<p class="fault">${trial.detail}</p>`);
    const counts = Object.entries((trial.results[0] as { erased?: Record<string, number> }).erased ?? {});
    const hasWork = counts.some(([kind]) => kind !== "message" && kind !== "line" && kind !== "upload");
    const fields = [
      hasWork &&
        ({
          name: "keep",
          label: "Leave the pages and files that I made for the site",
          type: "checkbox",
          initial: "yes",
          isOptional: true,
        } as const),
      { name: "sure", label: "I understand that this cannot be undone", type: "checkbox" } as const,
      await proofField(visit),
    ];
    return accountPage(
      visit,
      "Erase your account",
      html`<p>This erases your name, your address and your ways to sign in${counts.length > 0 ? ", and your words in:" : "."}</p>
        ${counts.length > 0 && html`<ul>${counts.map(([kind, count]) => html`<li>${counted(count, kind, `${kind}s`)}</li>`)}</ul>`}
        <p>What others have quoted from you stays.</p>
        ${form(visit, { button: "Erase my account", isDangerous: true, fields })}`,
    );
  },

  async submit(visit) {
    if (!visit.value("sure")) return invalid("sure", "Tick this to go on.");
    orThrow(await checkItIsThem(visit, visit.value("current")));
    const { position } = orThrow(await erase(visit, visit.value("keep") ? "keep" : "erase", false));
    await visit.desk.eraser.reach(position, PATIENCE_MS);
    visit.response.clearCookie(COOKIE, cookieOptions(visit.request));
    return goTo(ERASED);
  },
});

export const erasedPage = formPage({
  path: ERASED,
  access: "public",
  show: ({ caller }) =>
    caller.account === null
      ? {
          title: "Erased",
          main: html`<h1>Your account has been erased</h1><p>Thank you for having been here.</p>`,
        }
      : goTo(ACCOUNT),
});

async function erase(
  { desk, caller }: MemberVisit,
  contributions: string,
  dryRun: boolean,
): Promise<Pick<Written, "position" | "results"> | Refusal> {
  const commands = [{ type: "EraseAccount", account: caller.account, contributions }];
  const outcome = await desk.changes.submit({ caller: { ...caller, isProven: true }, commands, dryRun });
  return "job" in outcome ? { position: 0, results: [] } : outcome;
}
