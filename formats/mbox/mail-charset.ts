import { isUtf8 } from "node:buffer";
import iconv from "iconv-lite";
import { guessEncoding, isDamagedUtf8 } from "../text/guess-encoding.ts";

// The MIME parser believes what a message declares. This mends the messages whose bytes say otherwise.
// Text here is latin1: one character for each byte.

const CHARSET = /^(content-type:(?:.|\n[ \t]){0,500}?)\bcharset\s*=\s*"?([\w.:-]+)"?/im;
const FOREIGN = /[\x80-\xff]/;

export interface Mended {
  readonly bytes: Buffer;
  /** The encoding, if one had to be guessed. */
  readonly guess?: string;
  /** Whether it is UTF-8 with a stray byte. */
  readonly isDamaged?: boolean;
}

/** `fallback` is for text that is not UTF-8 and declares nothing else. Without it, there is a guess. */
export function mendCharset(message: string, fallback?: string): Mended {
  if (!FOREIGN.test(message)) return { bytes: bytesOf(message) };
  const cut = message.includes("\n\n") ? message.indexOf("\n\n") : message.length;
  const [head, body] = [message.slice(0, cut), message.slice(cut)];
  const named = CHARSET.exec(head)?.[2] ?? "";
  const declared = iconv.encodingExists(named) && !/ascii|^utf|^base64|^hex/i.test(named) ? named : undefined;

  // Parts declare their own character sets, and may not be text at all.
  const isOneText = /^text\//i.test(/^content-type:\s*(\S+\/)/im.exec(head)?.[1] ?? "text/");
  const isEncoded = /^content-transfer-encoding:\s*(base64|quoted)/im.test(head);
  const hasNoCharsets =
    !isOneText && !/charset\s*=|^content-(disposition|transfer-encoding:\s*binary)/im.test(body);
  const mendsBody = FOREIGN.test(body) && ((isOneText && !isEncoded) || hasNoCharsets);

  const text = mendsBody ? message : head;
  const legacy = text.split("\n").filter((line) => FOREIGN.test(line) && !isUtf8(bytesOf(line)));
  const isDamaged = legacy.length > 0 && !declared && isDamagedUtf8(bytesOf(text));
  const stated = isDamaged ? "utf-8" : (declared ?? fallback);
  const guess = legacy.length > 0 && !stated ? guessEncoding(bytesOf(legacy.join("\n"))) : undefined;
  const mend = (part: string): string => asUtf8(part, stated ?? guess ?? "utf-8", declared !== undefined);
  const mended = mendsBody ? mend(head).replace(CHARSET, "$1charset=utf-8") + mend(body) : mend(head) + body;
  return { bytes: bytesOf(mended), guess, isDamaged };
}

/** What is valid UTF-8 is UTF-8: line by line, unless the message has declared one encoding for all. */
function asUtf8(text: string, encoding: string, asWhole: boolean): string {
  const convert = (piece: string): string => {
    const bytes = bytesOf(piece);
    return isUtf8(bytes) ? piece : Buffer.from(iconv.decode(bytes, encoding)).toString("latin1");
  };
  return asWhole ? convert(text) : text.split("\n").map(convert).join("\n");
}

function bytesOf(text: string): Buffer {
  return Buffer.from(text, "latin1");
}

/** ISO-2022-JP has only seven bits, so text that does not declare it passes for ASCII with escape codes. */
export function withoutJisEscapes(text: string): string {
  const isJis = (text.includes("\x1b$B") || text.includes("\x1b$@")) && !/\P{ASCII}/u.test(text);
  return isJis ? new TextDecoder("iso-2022-jp").decode(bytesOf(text)) : text;
}
