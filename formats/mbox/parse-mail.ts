import { convert } from "html-to-text";
import PostalMime, { type Attachment } from "postal-mime";
import { messageOf } from "../../commands/ports/store-faults.ts";
import type { Upload } from "../importer.ts";
import type { FileMessage } from "../messages/message-merge.ts";
import { authorIn } from "./mail-author.ts";
import { mendCharset, withoutJisEscapes } from "./mail-charset.ts";

const MIME_LIMITS = { maxPartCount: 900, maxNestingDepth: 50 };

export type ParsedMail =
  | { readonly letter: FileMessage; readonly guess?: string; readonly isDamaged?: boolean }
  /** Why it cannot be read. */
  | { readonly fault: string };

/** One message of an mbox, as it stands in the file. */
export async function parseMail(raw: Uint8Array, fallbackEncoding?: string): Promise<ParsedMail> {
  try {
    const { bytes, guess, isDamaged } = mendCharset(unframed(raw), fallbackEncoding);
    const mail = await PostalMime.parse(bytes, MIME_LIMITS);
    const text = withoutJisEscapes(mail.text ?? (mail.html === undefined ? "" : textOfHtml(mail.html)));
    const letter = {
      subject: withoutJisEscapes(mail.subject ?? ""),
      body: text.endsWith("\n") ? text.slice(0, -1) : text,
      ...authorIn(withoutJisEscapes(mail.headers.find(({ key }) => key === "from")?.value ?? "")),
      attachments: mail.attachments.map(uploadOf),
    };
    return { letter, guess, isDamaged };
  } catch (error) {
    return { fault: messageOf(error) };
  }
}

/** Without what the mbox added: the ">" before each "From ", and the empty lines after the message. */
function unframed(raw: Uint8Array): string {
  const stored = Buffer.from(raw.buffer, raw.byteOffset, raw.length).toString("latin1");
  const text = stored
    .replace(stored.includes("\n") ? /\r\r?\n/g : /\r/g, "\n")
    .replace(/^>(?=>*From )/gm, "");
  let end = text.length;
  while (text[end - 1] === "\n") end -= 1;
  return `${text.slice(0, end)}\n`;
}

function textOfHtml(html: string): string {
  return convert(html, {
    wordwrap: false,
    limits: { maxDepth: 200 },
    selectors: [
      { selector: "img", format: "skip" },
      { selector: "a", options: { hideLinkHrefIfSameAsText: true } },
      ...["h1", "h2", "h3", "h4", "h5", "h6"].map((selector) => ({
        selector,
        options: { uppercase: false },
      })),
    ],
  });
}

function uploadOf({ content, mimeType, filename }: Attachment): Upload {
  const bytes = typeof content === "string" ? Buffer.from(content) : new Uint8Array(content);
  return { bytes, mediaType: mimeType, fileName: filename ?? undefined };
}
