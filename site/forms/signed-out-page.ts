import { html } from "../../editors/rendering/html.ts";
import { SIGN_IN } from "../addresses.ts";
import type { Page } from "../pages/layout.ts";
import { FILES_FIELD, form } from "./fields.ts";
import type { FormPage, FormVisit } from "./form.ts";

/** What somebody wrote while their sign-in ran out, in a form that sends it to the same address again. */
export function signedOutPage(
  visit: FormVisit,
  fields: URLSearchParams,
  { writing = "", takesFiles }: FormPage,
): Page {
  const others = [...fields].filter(
    ([name]) => name !== writing && name !== "form" && name !== "current" && name !== "password",
  );
  const carried = html`${others.map(([name, value]) => html`<input type="hidden" name="${name}" value="${value}">`)}`;
  const main = html`<h1>Your sign-in has ended</h1>
<p class="fault" role="alert">This has not been sent. <a href="${SIGN_IN}" target="_blank">Sign in again in a new tab</a>, and then send it from here.</p>
${form(visit, {
  button: "Send again",
  name: visit.value("form") || undefined,
  takesFiles,
  fields: [
    { name: writing, label: "Your text", type: "textarea", isOptional: true },
    carried,
    takesFiles && FILES_FIELD,
  ],
})}`;
  return { title: "Your sign-in has ended", main, status: 403 };
}
