import { Type } from "typebox";
import { mediaTypeIn } from "../../../commands/content.ts";
import { acceptUpload } from "../../../commands/uploads/accept-upload.ts";
import type { Node } from "../../../domain/tree/node.ts";
import { inThePast } from "../../../projections/history/past-nodes.ts";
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
    query: {
      slot: Type.Optional(Type.String({ description: "`body` by default." })),
      at: MomentText,
      small: Type.Optional(
        Type.Boolean({ description: "Of a picture: a version of at most 800 pixels, as WebP." }),
      ),
    },
    result: { mediaTypes: ["*/*"] },
    ...AS_CONTENT,
    async handle(call) {
      const { slot = "body", at } = call.query;
      const node = await nodeToRead(call, at);
      // A page that nobody has written yet is empty, not missing.
      if (
        !node.content?.body &&
        slot === "body" &&
        call.reading.kinds.get(node.kind)?.body?.type === "text"
      ) {
        return void call.response.set("Cache-Control", "no-store").type("text/plain").send("");
      }
      return sendContent(call, node, slot, { isSmall: call.query.small });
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
      const { limits } = desk.rules;
      const length = request.headers["content-length"];
      const stored = await acceptUpload(
        { site: reading.site, caller, vault: desk.vault, limits },
        { mediaType: mediaTypeIn(request.headers["content-type"]), fileName: query.name },
        bodyOf(request, limits, "uploadBytes"),
        length === undefined ? undefined : Number(length),
      );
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
