export interface AreaLine {
  readonly tag: string;
  readonly description: string;
}

/** A comment, or a rule drawn across the page. */
const NO_AREA = /^(?:[#;%]|\/\/|--|[^\p{L}\p{N}]*$)/u;
/** `Area TAG 0 ! description`: a file echo, with its level and its flags. */
const FILE_ECHO = /^(?:file)?area\s+(\S+)\s+\d+\s+[!*&@]+(?!\S)(.*)$/is;
/** What follows a group's name in a news server's active file: two article numbers and a status. */
const ARTICLE_NUMBERS = /^\d+\s+\d+\s+[ymnjx]$/;

/** Nothing for a line that names no area. */
export function parseAreaLine(line: string): AreaLine | undefined {
  // DOS editors end a file with Ctrl-Z.
  const text = line.replaceAll("\x1a", "").trim();
  if (NO_AREA.test(text)) return undefined;
  const [, tag = "", rest = ""] = FILE_ECHO.exec(text) ?? /^(\S+)(.*)$/s.exec(text) ?? [];
  const description = rest.trim().replace(/^[-–—](?:\s+|$)/, "");
  return { tag, description: ARTICLE_NUMBERS.test(description) ? "" : description };
}

export function formatAreaLine({ tag, description }: AreaLine): string {
  const text = description.replace(/\p{Cc}+/gu, " ").trim();
  const start = NO_AREA.test(tag) ? `area_${tag}` : tag;
  const guard = /^[-–—](?:\s|$)/.test(text) ? "- " : "";
  return text === "" ? `${start}\n` : `${start}\t${guard}${text}\n`;
}

/** Dotted Usenet names nest. A FidoNet tag is upper case, and its dots are no hierarchy. */
export function namesIn(tag: string): string[] {
  const isEchoTag = /\p{Lu}/u.test(tag) && !/\p{Ll}/u.test(tag);
  return isEchoTag ? [tag] : tag.split(".").filter((name) => name !== "");
}
