import { Type } from "typebox";
import type { NodeCreated } from "../../domain/events/nodes/node-created.ts";
import { patched } from "../../domain/json.ts";
import type { DataSet, Kind } from "../../domain/kind.ts";
import { excerpt, invalid, isRefusal, type Refusal } from "../../domain/refusal.ts";
import { maskOn } from "../../domain/rights/access.ts";
import { need } from "../../domain/rights/actions.ts";
import { maskOf } from "../../domain/rights/levels.ts";
import { nextNumber } from "../../domain/site.ts";
import { isNamedBySubject } from "../../domain/tree/capabilities.ts";
import { cleanName } from "../../domain/tree/names.ts";
import { appIdOf, dataSetOf, type Node, type NodeId, nodeId } from "../../domain/tree/node.ts";
import { findUpload, keepBody } from "../checks/body.ts";
import { checkDepth, checkNameFree, checkParent, orderIn } from "../checks/placement.ts";
import {
  checkGoWordFree,
  checkProperties,
  checkPropertySize,
  readLevelsOf,
  settleProperties,
} from "../checks/properties.ts";
import { type Context, type Decision, defineCommand, made, type Properties } from "../decision.ts";
import { findOpened } from "../find.ts";
import { Before, commandSchema, NodeName, PropertyValues } from "../schema.ts";
import { Aliases } from "./aliases.ts";

export const createNode = defineCommand({
  schema: commandSchema("CreateNode", "Makes a node of any kind but a link or a message.", {
    parent: NodeName,
    kind: Type.String({ description: "folder, board, room, page, download, or an editor's own." }),
    name: Type.String(),
    dataSet: Type.Optional(Type.Integer({ description: "The variety of the kind's service." })),
    properties: Type.Optional(PropertyValues),
    body: Type.Optional(Type.String()),
    content: Type.Optional(Type.String({ description: "An upload's id, in place of a body." })),
    before: Before,
    aliases: Aliases,
  }),

  prepare: (context, { content }, vault) =>
    content === undefined ? undefined : findUpload(context, vault, content),

  decide(context, command, upload): Decision {
    const parent = findOpened(context, command.parent);
    if (isRefusal(parent)) return parent;
    const denial = need(context, "sysop", parent, "Creating something here");
    if (denial) return denial;

    const kind = context.kinds.get(command.kind);
    if (!kind) return invalid("kind", `${excerpt(command.kind)} is not a known kind of node.`);
    if (kind.madeBy) return invalid("kind", `A ${kind.name} is made by ${kind.madeBy}, not CreateNode.`);
    const dataSet = kind.dataSets.find(({ id }) => id === command.dataSet);
    if (!dataSet && command.dataSet !== undefined) {
      return invalid("dataSet", `A ${kind.name} has no data set ${command.dataSet}.`);
    }
    if (upload && command.body !== undefined) return invalid("body", 'Give "body" or "content", not both.');

    const wanted = command.properties ?? {};
    const mask = maskOn(context, parent) | (dataSet?.private ? maskOf("manager") : 0);
    const properties =
      checkProperties(kind, mask, wanted) ??
      settleProperties(context, kind, {
        node: nextNodeId(context, { parent, kind, dataSet }),
        by: "create",
        wanted,
      });
    if (isRefusal(properties)) return properties;
    const created = newNode(context, {
      name: command.name,
      before: command.before,
      parent,
      kind,
      dataSet,
      properties,
    });
    if (isRefusal(created)) return created;

    const source = upload ?? command.body;
    const body = source === undefined ? undefined : keepBody(context, kind, source);
    if (isRefusal(body)) return body;
    const { aliases } = command;
    const event = { ...created, ...(body && { content: { body } }), ...(aliases && { aliases }) };
    return dataSet?.private ? asPrivateArea(context, event) : made(event.node, [event]);
  },
});

export interface NewNode {
  readonly parent: Node;
  readonly kind: Kind;
  /** Passed over for a kind whose name is its subject. */
  readonly name: string;
  /** By default the parent's, within one service, and otherwise the service's first. */
  readonly dataSet?: DataSet;
  readonly properties?: Properties;
  readonly before?: string;
}

/** The event for a new node, if the tree has room for it. Rights are for the caller to check. */
export function newNode(context: Context, wanted: NewNode): NodeCreated | Refusal {
  const { parent, kind } = wanted;
  const name = isNamedBySubject(kind) ? "" : cleanName(wanted.name);
  if (isRefusal(name)) return name;
  const properties = patched(undefined, wanted.properties ?? {});
  const order =
    checkParent(parent, kind) ??
    checkNameFree(context, parent.id, { name, naming: kind.naming }) ??
    checkDepth(context, parent) ??
    checkPropertySize(context, properties) ??
    checkGoWordFree(context, properties) ??
    orderIn(context, parent, wanted.before);
  if (isRefusal(order)) return order;

  return {
    type: "NodeCreated",
    node: nextNodeId(context, wanted),
    kind: kind.name,
    name,
    parent: parent.id,
    order,
    properties,
    ...readLevelsOf(kind, properties),
    ...(kind.naming && { naming: kind.naming }),
  };
}

function nextNodeId({ site }: Context, { parent, kind, dataSet }: Omit<NewNode, "name">): NodeId {
  const inherited = appIdOf(parent.id) === kind.appId ? dataSetOf(parent.id) : undefined;
  return nodeId(kind.appId, dataSet?.id ?? inherited ?? kind.dataSets[0]?.id ?? 1, nextNumber(site, "entry"));
}

function asPrivateArea({ site, caller }: Context, created: NodeCreated): Decision {
  const token = nextNumber(site, "token");
  const { node } = created;
  return made(node, [
    { type: "TokenCreated", token, name: created.name },
    { ...created, token, private: true },
    { type: "Granted", token, principal: caller.account, from: 0, to: maskOf("manager"), node },
  ]);
}
