import { NO_HOST } from "../../commands/former-members/imported-authors.ts";
import type { ExportedMessage } from "../messages/message-export.ts";

// Users' text reaches a header only if it is plain ASCII, or else encoded, so it can never start another.

const NO_ADDRESS = `unknown@${NO_HOST}`;
/** Eleven characters take at most 44 bytes, which keeps an encoded word within its 75 characters. */
const WORD = /.{1,11}/gsu;

/** The separator line and the headers, but for those about the content. */
export function headersOf({
  author,
  address,
  date,
  subject,
  messageId,
  references,
}: ExportedMessage): string {
  const sender = address && /^[\w.!#$%&'*+/=?^`{|}~-]+@[\w.-]+$/.test(address) ? address : NO_ADDRESS;
  const [weekday = "", day = "", month, year, clock] = new Date(date ?? 0).toUTCString().split(/,? /);
  const answered = references.at(-1);
  const lines = [
    `From ${sender} ${weekday} ${month} ${day.replace(/^0/, " ")} ${clock} ${year}`,
    `From: ${isPlain(author) && !/["\\]/.test(author) ? `"${author}"` : encoded(author)} <${sender}>`,
    date && `Date: ${weekday}, ${day} ${month} ${year} ${clock} +0000`,
    `Subject: ${isPlain(subject) ? subject : encoded(subject)}`,
    `Message-ID: ${bracketed(messageId)}`,
    answered && `In-Reply-To: ${bracketed(answered)}`,
    answered && `References: ${references.map(bracketed).join("\n ")}`,
    "MIME-Version: 1.0",
  ];
  return `${lines.filter(Boolean).join("\n")}\n`;
}

export function dispositionOf(fileName: string | undefined): string {
  if (fileName === undefined) return "attachment";
  if (/^[\w .,()+-]+$/.test(fileName)) return `attachment; filename="${fileName}"`;
  // Readers decode what looks like an encoded word even here, so such a name has to be one.
  if (fileName.includes("=?")) return `attachment;\n filename="${encoded(fileName)}"`;
  const pieces = (fileName.match(WORD) ?? []).map((piece, index) => {
    const escaped = Buffer.from(piece).toString("hex").toUpperCase().replace(/../g, "%$&");
    return `\n filename*${index}*=${index === 0 ? "utf-8''" : ""}${escaped}`;
  });
  return ["attachment", ...pieces].join(";");
}

function isPlain(text: string): boolean {
  return /^[ -~]{0,900}$/.test(text) && !text.includes("=?");
}

function encoded(text: string): string {
  return (text.match(WORD) ?? [])
    .map((word) => `=?utf-8?B?${Buffer.from(word).toString("base64")}?=`)
    .join("\n ");
}

function bracketed(id: string): string {
  return `<${id.replace(/[^!-~]|[<>]/g, "_")}>`;
}
