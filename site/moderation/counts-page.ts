import { moderationCounts } from "../../api/moderation/counts.ts";
import { orThrow } from "../../domain/refusal.ts";
import { nothingYet } from "../../editors/rendering/fragments.ts";
import { html } from "../../editors/rendering/html.ts";
import { MODERATION_COUNTS } from "../addresses.ts";
import { formPage } from "../forms/form.ts";
import { notice } from "../pages/notices.ts";

export const countsPage = formPage({
  path: MODERATION_COUNTS,
  access: "public",
  show({ reading }) {
    const rows = orThrow(moderationCounts(reading)).items.map(
      ({ month, reports, actions, appeals, reversals }) =>
        html`<tr><th scope="row">${month}</th>${[reports, actions, appeals, reversals].map((count) => html`<td align="right">${count}</td>`)}</tr>`,
    );
    const headings = ["Month", "Reports", "Actions", "Appeals", "Reversals"].map(
      (heading) => html`<th scope="col">${heading}</th>`,
    );
    const table = html`<div class="prose"><table tabindex="0"><thead><tr>${headings}</tr></thead><tbody>${rows}</tbody></table></div>`;
    return notice(
      "Moderation in numbers",
      html`<p>An action is a removal or a suspension. A reversal is an action that was taken back, on appeal or otherwise.</p>${rows.length > 0 ? table : nothingYet("There has been nothing to count.")}`,
    );
  },
});
