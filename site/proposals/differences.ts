import type { ProposedDifference } from "../../api/proposals/resources.ts";
import { diffLines, nearChanges } from "../../domain/line-diff.ts";
import { inWordsOf } from "../../domain/proposals/wording.ts";
import type { Html } from "../../editors/rendering/html.ts";
import { html } from "../../editors/rendering/html.ts";

export function textDifference(before: string, after: string): Html {
  const lines = nearChanges(diffLines(before, after)).map((line) => {
    if (!line) return html`<div class="gap">⋯</div>`;
    return line.mark === "same"
      ? html`<div>${line.text}</div>`
      : line.mark === "added"
        ? html`<ins>${line.text}</ins>`
        : html`<del>${line.text}</del>`;
  });
  return html`<div class="diff">${lines}</div>`;
}

export function differences(diff: readonly ProposedDifference[]): Html[] {
  return [...new Set(diff.map(({ node }) => node))].map((id) => {
    const all = diff.filter(({ node }) => node === id);
    const parts = all.map((difference) => {
      const { label, isText, from, to } = inWordsOf(difference);
      if (isText) return textDifference(from, to);
      return html`<p>${label}${(from || to) && ": "}${from && html`<del>${from}</del> `}${to && html`<ins>${to}</ins>`}</p>`;
    });
    return html`<section class="card"><h3 dir="auto">${all[0]?.path ?? "A place that you cannot see"}</h3>${parts}</section>`;
  });
}
