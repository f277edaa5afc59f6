import type { AccountId } from "../../domain/accounts.ts";
import { holds } from "../../domain/rights/access.ts";
import type { Node } from "../../domain/tree/node.ts";
import type { Html } from "../../editors/rendering/html.ts";
import { html } from "../../editors/rendering/html.ts";
import type { Reading } from "../../projections/reading/reading.ts";
import { REPORT, withQuery } from "../addresses.ts";

/** For a member, beside somebody else's words. A host is led to the same page, where they can act at once. */
export function reportLink(
  reading: Reading,
  node: Node,
  author: AccountId | undefined,
  line?: number,
): Html | false {
  const { account } = reading.caller;
  if (account === null || account === author) return false;
  const label = holds(reading, "host", node) ? "Moderate" : "Report";
  return html`<a${line !== undefined && html` class="line-action"`} href="${withQuery(REPORT, { node: node.id, line: line?.toString() })}">${label}</a>`;
}
