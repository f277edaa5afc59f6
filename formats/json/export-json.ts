import { type ContentInfo, isErased, type Vault } from "../../commands/ports/vault.ts";
import { holds } from "../../domain/rights/access.ts";
import { dataSetOf, type Node } from "../../domain/tree/node.ts";
import { keyOf } from "../../domain/tree/node-key.ts";
import type { Exporter, ExportTask } from "../exporter.ts";
import { filesOf, MessageExport } from "../messages/message-export.ts";
import { isPostedMessage } from "../messages/posted-message.ts";
import { base64Of } from "../text/base64.ts";
import { exportedNodes, propertiesFor, targetOf } from "../tree/exported-nodes.ts";
import { FORMAT, type StoredNode, VERSION } from "./stored-tree.ts";

/** A node, less the files whose bytes are streamed after it. */
interface Described {
  readonly fields: StoredNode;
  readonly file?: ContentInfo;
  readonly attachments?: readonly ContentInfo[];
  readonly slots?: ReadonlyMap<string, ContentInfo>;
}

/** A node and all under it, one node a line. */
export const jsonExporter: Exporter = {
  name: "json",
  label: "Subtree with its content (JSON)",
  options: [],
  mediaType: "application/json",
  extension: "json",

  async *write(task) {
    const { reading, top } = task;
    const messages = new MessageExport(reading);
    const describe = (node: Node, parent?: Node): Promise<Described | undefined> => {
      const fields = fieldsOf(task, node, parent);
      return isPostedMessage(reading, node)
        ? asMessage(messages, node, fields)
        : withContent(task, node, fields);
    };

    yield `{"format":"${FORMAT}","version":${VERSION},"nodes":[\n`;
    yield* nodeText(reading.vault, await describe(top), "");
    for await (const { node, above } of exportedNodes(reading, top)) {
      yield* nodeText(reading.vault, await describe(node, above.at(-1)), ",\n");
    }
    yield "\n]}\n";
  },
};

function fieldsOf({ reading, top }: ExportTask, node: Node, parent?: Node): StoredNode {
  return {
    key: keyOf(node),
    parent: parent && keyOf(parent),
    kind: node.kind,
    name: node.name,
    dataSet: dataSetOf(node.id),
    private: node.private,
    properties: propertiesFor(reading, node),
    target: targetOf(reading, node, top),
  };
}

async function withContent({ reading }: ExportTask, node: Node, fields: StoredNode): Promise<Described> {
  if (!node.content || !holds(reading, "observer", node)) return { fields };
  const { vault } = reading;
  const slots = await filesOf(vault, node);
  const id = node.content.body?.id;
  const body = id === undefined ? undefined : (await vault.describe([id])).get(id);
  if (!body || isErased(body)) return { fields, slots };
  if (body.upload) return { fields, slots, file: body };
  return { fields: { ...fields, body: (await vault.texts([body.id])).get(body.id) }, slots };
}

async function asMessage(
  messages: MessageExport,
  node: Node,
  fields: StoredNode,
): Promise<Described | undefined> {
  const read = await messages.read(node);
  if (!read) return undefined;
  const { subject, body, attachments, references, ...message } = read;
  const { replyTo: _replyTo, thread: _thread, date: _date, ...properties } = fields.properties ?? {};
  return {
    fields: {
      ...fields,
      name: subject,
      properties,
      message: { ...message, replyTo: references.at(-1) },
      body,
    },
    attachments,
  };
}

async function* nodeText(
  vault: Vault,
  described: Described | undefined,
  before: string,
): AsyncGenerator<string> {
  if (!described) return;
  const { fields, file, attachments = [], slots = [] } = described;
  yield before + leftOpen(fields);
  if (file) yield* fileText(vault, file, ',"file":');
  for (const [index, one] of attachments.entries()) {
    yield* fileText(vault, one, index === 0 ? ',"attachments":[' : ",");
  }
  if (attachments.length > 0) yield "]";
  const named = [...slots];
  for (const [index, [slot, one]] of named.entries()) {
    yield* fileText(vault, one, `${index === 0 ? ',"slots":{' : ","}${JSON.stringify(slot)}:`);
  }
  yield named.length > 0 ? "}}" : "}";
}

async function* fileText(
  vault: Vault,
  { id, mediaType, fileName }: ContentInfo,
  before: string,
): AsyncGenerator<string> {
  yield `${before}${leftOpen({ mediaType, fileName })},"base64":"`;
  yield* base64Of(vault.read(id));
  yield '"}';
}

/** An object without its closing brace, so that more fields can follow. */
function leftOpen(fields: object): string {
  return JSON.stringify(fields).slice(0, -1);
}
