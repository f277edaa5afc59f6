import { presentTextId, wordsOf } from "../../api/moderation/case-words.ts";
import { LONGEST_REPORT } from "../../commands/moderation/report.ts";
import { mayHandle } from "../../domain/moderation/case.ts";
import { isRefusal, notFound, Refused } from "../../domain/refusal.ts";
import { holds } from "../../domain/rights/access.ts";
import { locate } from "../../domain/tree/locate.ts";
import { isRemoved } from "../../editors/chat/room-state.ts";
import { html } from "../../editors/rendering/html.ts";
import { MODERATION, permanentUrlOf, REPORT, withQuery } from "../addresses.ts";
import { form } from "../forms/fields.ts";
import type { FormVisit } from "../forms/form.ts";
import { formPage, goTo } from "../forms/form.ts";
import { sendCommands } from "../forms/send-commands.ts";
import { notice } from "../pages/notices.ts";

const CATEGORIES = [
  { value: "spam", label: "It is spam" },
  { value: "abuse", label: "It is abusive" },
  { value: "illegal", label: "It is illegal" },
  { value: "other", label: "Something else" },
];

export const reportPage = formPage({
  path: REPORT,
  access: "member",
  writing: "text",
  async show(visit) {
    const { desk, reading, value } = visit;
    const node = locate(reading, value("node"));
    if (!node || !holds(reading, "observer", node)) throw new Refused(notFound("page"));
    const back = html`<a href="${permanentUrlOf(node.id)}">${value("sent") ? "Go back" : "Cancel"}</a>`;
    if (value("sent"))
      return notice(
        "Thank you",
        html`<p role="status">The hosts have your report. Whoever wrote this will not learn who made it.</p><p>${back}</p>`,
      );

    const line = lineOf(visit);
    const isText = line
      ? !isRemoved(reading.site, node.id, line)
      : reading.kinds.get(node.kind)?.body?.type === "text";
    const text = isText && (await wordsOf(reading, await presentTextId(desk, { node: node.id, line })));
    const isHost = holds(reading, "host", node);
    const main = html`<h1>${isHost ? "Open a case" : "Report this"}</h1>
${text && html`<div class="card plain" dir="auto">${text.slice(0, 500).toWellFormed()}${text.length > 500 && "…"}</div>`}
${form(visit, {
  button: isHost ? "Open the case" : "Send report",
  hidden: { node: node.id, line: line?.toString() },
  fields: [
    { name: "category", label: "What is wrong with it?", type: "radio", choices: CATEGORIES },
    {
      name: "text",
      label: "What should the hosts know?",
      type: "textarea",
      isOptional: true,
      maxLength: LONGEST_REPORT,
    },
  ],
  beside: back,
})}`;
    return { title: "Report", main };
  },
  async submit(visit) {
    const { reading, value } = visit;
    const node = value("node");
    const result = await sendCommands(visit, [
      { type: "Report", node, line: lineOf(visit), category: value("category"), text: value("text") },
    ]);
    if (isRefusal(result)) return result;
    const one = reading.site.cases.get(String(result.id));
    return goTo(
      one && mayHandle(reading, one)
        ? withQuery(MODERATION, { case: one.id })
        : withQuery(REPORT, { node, sent: "1" }),
    );
  },
});

function lineOf({ value }: FormVisit): number | undefined {
  return /^[1-9]\d{0,14}$/.test(value("line")) ? Number(value("line")) : undefined;
}
