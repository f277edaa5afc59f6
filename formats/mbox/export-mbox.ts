import { randomHex } from "../../commands/content.ts";
import type { Vault } from "../../commands/ports/vault.ts";
import { invalid, Refused } from "../../domain/refusal.ts";
import type { Exporter } from "../exporter.ts";
import { type ExportedMessage, MessageExport } from "../messages/message-export.ts";
import { isPostedMessage } from "../messages/posted-message.ts";
import { base64Of } from "../text/base64.ts";
import { listedChildren } from "../tree/exported-nodes.ts";
import { dispositionOf, headersOf } from "./mail-headers.ts";

/** A board's messages, in the "mboxrd" variety, whose escapes can be undone. */
export const mboxExporter: Exporter = {
  name: "mbox",
  label: "Mail archive (mbox)",
  options: [],
  mediaType: "application/mbox",
  extension: "mbox",

  async *write({ reading, top }) {
    if (top.kind !== "board") {
      throw new Refused(invalid("format", `Only a board exports as mbox, and this is a ${top.kind}.`));
    }
    const messages = new MessageExport(reading);
    for (const node of listedChildren(reading, top)) {
      const message = isPostedMessage(reading, node) ? await messages.read(node) : undefined;
      if (!message) continue;
      yield headersOf(message);
      yield* message.attachments.length > 0 ? parts(reading.vault, message) : textPart(message.body);
      yield "\n";
    }
  },
};

async function* parts(vault: Vault, { body, attachments }: ExportedMessage): AsyncGenerator<string> {
  const boundary = `=_${randomHex(16)}`;
  yield `Content-Type: multipart/mixed; boundary="${boundary}"\n\n--${boundary}\n`;
  yield* textPart(body);
  for (const { id, mediaType, fileName } of attachments) {
    // A reader would look inside a part of this type for further parts.
    const type = mediaType.startsWith("multipart/") ? "application/octet-stream" : mediaType;
    yield `\n--${boundary}\nContent-Type: ${type}\nContent-Disposition: ${dispositionOf(fileName)}\n`;
    yield* inBase64(vault.read(id));
  }
  yield `\n--${boundary}--\n`;
}

/** Readable as it is, unless a mail program would then change it. */
async function* textPart(body: string): AsyncGenerator<string> {
  yield "Content-Type: text/plain; charset=utf-8\n";
  const hasLongLine = body.split("\n").some((line) => Buffer.byteLength(line) > 990);
  if (hasLongLine || body.endsWith("\n") || /[^\P{Cc}\t\n]/u.test(body)) {
    yield* inBase64([Buffer.from(`${body}\n`)]);
  } else {
    yield `Content-Transfer-Encoding: 8bit\n\n${body.replace(/(?<=^|\n)(?=>*From )/g, ">")}\n`;
  }
}

async function* inBase64(bytes: AsyncIterable<Uint8Array> | Iterable<Uint8Array>): AsyncGenerator<string> {
  yield "Content-Transfer-Encoding: base64\n\n";
  for await (const piece of base64Of(bytes)) yield piece.replace(/.{1,76}/g, "$&\n");
}
