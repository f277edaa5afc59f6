import { Type } from "typebox";
import { keepBody } from "../../commands/checks/body.ts";
import { type Decision, defineCommand, made, type NewContent } from "../../commands/decision.ts";
import { findKind, findOpened } from "../../commands/find.ts";
import { findOrAddWriter, originHasher } from "../../commands/former-members/imported-authors.ts";
import { Aliases } from "../../commands/nodes/aliases.ts";
import { newNode } from "../../commands/nodes/create-node.ts";
import { commandSchema, ImportedDetail, NodeName } from "../../commands/schema.ts";
import { isRefusal } from "../../domain/refusal.ts";
import { need } from "../../domain/rights/actions.ts";

export const importPage = defineCommand({
  schema: commandSchema(
    "ImportPage",
    "Adds a page that was written elsewhere. This first version is a former member's, and is erased with them.",
    {
      parent: NodeName,
      name: Type.String(),
      body: Type.String(),
      aliases: Aliases,
      author: Type.String({ maxLength: 1000, description: "The former member's name." }),
      address: ImportedDetail(
        "The author's address. Readers never see it. It tells one former member from another.",
      ),
      sourceId: ImportedDetail("Its id where it came from, by which an import knows it again."),
    },
  ),

  async prepare(_, { sourceId }, vault): Promise<{ readonly origin?: string }> {
    return { origin: sourceId && (await originHasher(vault))(sourceId) };
  },

  decide(context, { name, author, address, aliases, ...command }, { origin }): Decision {
    const parent = findOpened(context, command.parent);
    if (isRefusal(parent)) return parent;
    const kind = need(context, "sysop", parent, "Importing here") ?? findKind(context, { kind: "page" });
    if (isRefusal(kind)) return kind;
    const created = newNode(context, { parent, kind, name });
    if (isRefusal(created)) return created;

    const { writer: writtenBy, events } = findOrAddWriter(context, { name: author, address });
    // An erasure finds a person's pages by the author that the vault has for them.
    const keep = (content: NewContent) => context.keep({ ...content, author: writtenBy });
    const body = keepBody({ ...context, keep }, kind, command.body);
    if (isRefusal(body)) return body;
    const page = { ...created, content: { body }, writtenBy, origin, ...(aliases && { aliases }) };
    return made(created.node, [...events, page]);
  },
});
