import { Type } from "typebox";
import { findUpload } from "../../../commands/checks/body.ts";
import { refOf } from "../../../commands/content.ts";
import { type Decision, defineCommand } from "../../../commands/decision.ts";
import { findSubject } from "../../../commands/find.ts";
import type { ContentInfo } from "../../../commands/ports/vault.ts";
import { commandSchema, onNode } from "../../../commands/schema.ts";
import { isRefusal, notFound, type Refusal } from "../../../domain/refusal.ts";
import { needToEdit } from "../../../domain/rights/actions.ts";
import { CONTENT_KIND, slotsOf, writeProperty } from "../model/properties.ts";
import { effectiveTypeOf } from "../model/type-registry.ts";
import { rewrite } from "./rewrite.ts";
import { parseProperty } from "./settle.ts";

export const setBinary = defineCommand({
  schema: commandSchema("SetBinary", "Sets or removes a Binary property of a content node.", {
    ...onNode,
    property: Type.String(),
    content: Type.Unsafe<string | string[] | null>({
      type: ["string", "array", "null"],
      items: { type: "string" },
      maxItems: 1000,
      description: "The id of one of the caller's uploads, a list of them, or null to remove the property.",
    }),
  }),

  async prepare(setting, { content }, vault): Promise<ContentInfo[] | Refusal> {
    const uploads: ContentInfo[] = [];
    for (const id of [content ?? []].flat()) {
      const upload = await findUpload(setting, vault, id);
      if (isRefusal(upload)) return upload;
      uploads.push(upload);
    }
    return uploads;
  },

  decide(context, { property: name, content, ...command }, uploads): Decision {
    const node = findSubject(context, command);
    if (isRefusal(node)) return node;
    if (node.kind !== CONTENT_KIND) return notFound("content node");
    const denial = needToEdit(context, node);
    if (denial) return denial;
    if (content === null) return rewrite(context, node, Object.fromEntries([[name, null]]), {});

    const sizes = uploads.map(({ size }) => size);
    const given = { type: "Binary", bytes: Array.isArray(content) ? sizes : (sizes[0] ?? 0) };
    const property = parseProperty(effectiveTypeOf(context.site, node.properties), name, given);
    if (isRefusal(property)) return property;
    const slots = slotsOf(name, property);
    const bytes = Object.fromEntries(uploads.map((upload, index) => [slots[index], refOf(upload)]));
    return rewrite(context, node, Object.fromEntries([[name, writeProperty(name, property)]]), bytes);
  },
});
