import { Type } from "typebox";
import { mediaTypeIn, storeUpload } from "../../../commands/content.ts";
import { storeMemberUpload } from "../../../commands/uploads/member-upload.ts";
import { own } from "../../../domain/json.ts";
import { forbidden } from "../../../domain/refusal.ts";
import { holdsAnywhere } from "../../../domain/rights/granting.ts";
import type { Node } from "../../../domain/tree/node.ts";
import { inThePast } from "../../../projections/history/past-nodes.ts";
import { isListedSlot } from "../../../projections/reading/present-nodes.ts";
import { openNode } from "../../../projections/reading/reading.ts";
import { ContentResource } from "../../../projections/resources.ts";
import { AS_CONTENT } from "../../http/download-headers.ts";
import { MomentText, momentOf } from "../../http/moments.ts";
import { bodyOf } from "../../http/request-body.ts";
import { type Call, route } from "../../http/route.ts";
import { sendContent } from "../../http/send-content.ts";

export const contentRoutes = [
  route({
    method: "get",
    path: "/nodes/{id}/content",
    summary: "A node's body or file. It is never served as active content.",
    access: "guest",
    query: { slot: Type.Optional(Type.String({ description: "`body` by default." })), at: MomentText },
    result: { mediaTypes: ["*/*"] },
    ...AS_CONTENT,
    async handle(call) {
      const { slot = "body", at } = call.query;
      const node = await nodeToRead(call, at);
      const ref = isListedSlot(slot) ? own(node.content, slot) : undefined;
      // A page that nobody has written yet is empty, not missing.
      if (!ref && slot === "body" && call.reading.kinds.get(node.kind)?.body?.type === "text") {
        return void call.response.set("Cache-Control", "no-store").type("text/plain").send("");
      }
      return sendContent(call, call.desk.vault, ref, node.name);
    },
  }),

  route({
    method: "post",
    path: "/content",
    summary: "Uploads the request's body, for SetContent or CreateNode to name within a day.",
    access: "member",
    query: { name: Type.Optional(Type.String({ maxLength: 255, description: "The file's name." })) },
    body: { mediaTypes: ["application/octet-stream"] },
    result: ContentResource,
    async handle({ desk, caller, reading, query, request }) {
      if (!holdsAnywhere(reading, "user")) return forbidden("Uploading needs the level user somewhere.");
      const { vault, rules } = desk;
      const about = {
        author: caller.account,
        mediaType: mediaTypeIn(request.headers["content-type"]),
        fileName: query.name,
      };
      const tools = { vault, limits: rules.limits };
      const length = request.headers["content-length"];
      const bytes = bodyOf(request, rules.limits, "uploadBytes");
      const stored = holdsAnywhere(reading, "sysop")
        ? await storeUpload(tools, about, bytes)
        : await storeMemberUpload(tools, about, bytes, length === undefined ? undefined : Number(length));
      const { id, mediaType, size, sha256, fileName } = stored;
      return { id, mediaType, size, sha256, fileName };
    },
  }),
];

async function nodeToRead({ desk, caller, reading, param }: Call, at: string | undefined): Promise<Node> {
  if (at === undefined) return openNode(reading, param("id"));
  const moment = await momentOf(desk, "at", at);
  const node = await inThePast(desk.reading(caller), moment, (past) => past.needOpened(param("id")));
  // A copy may keep the bytes in the vault, but a purged node has no way to them any more.
  return reading.site.nodes.get(node.id)?.status === "purged" ? { ...node, content: undefined } : node;
}
