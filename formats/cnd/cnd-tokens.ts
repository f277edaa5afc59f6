import { excerpt, type Refused } from "../../domain/refusal.ts";
import { unreadable } from "../importer.ts";
import { countLineEnds } from "../text/lines.ts";

export interface Token {
  readonly text: string;
  readonly kind: "word" | "quoted" | "sign" | "end";
  readonly line: number;
}

const TOKEN =
  /\s+|\/\/.*|\/\*[\s\S]*?\*\/|\{[^{}]*\}|(?<quote>['"])|(?<sign>[<>[\](),=*?!+-])|(?<word>[^\s<>[\](){},=*?!+'"/-][^\s<>[\](){},=*?!+'"/]*)/y;
const ESCAPES: Readonly<Record<string, string>> = { n: "\n", t: "\t", r: "\r", b: "\b", f: "\f" };

/** The words of the compact notation, without comments and vendors' extensions in braces. */
export class Tokens {
  readonly #text: string;
  #at = 0;
  #line = 1;
  /** The token that is looked at, and not yet taken. */
  next: Token;

  constructor(text: string) {
    this.#text = text;
    this.next = this.#read();
  }

  take(): Token {
    const token = this.next;
    this.next = this.#read();
    return token;
  }

  /** Takes the next token if it is this sign. */
  skip(sign: string): boolean {
    const isIt = this.next.kind === "sign" && this.next.text === sign;
    if (isIt) this.take();
    return isIt;
  }

  expect(sign: string): void {
    if (!this.skip(sign)) throw this.unexpected(`"${sign}"`);
  }

  string(what: string): string {
    // A sign before a number is no property's dash.
    const minus = what === "a value" && this.skip("-") ? "-" : "";
    if (this.next.kind !== "word" && this.next.kind !== "quoted") throw this.unexpected(what);
    return minus + this.take().text;
  }

  /** Strings with commas between. A question mark leaves the list open, and so empty. */
  list(what: string): string[] {
    if (this.skip("?")) return [];
    const items = [this.string(what)];
    while (this.skip(",")) items.push(this.string(what));
    return items;
  }

  unexpected(wanted: string): Refused {
    const { kind, text, line } = this.next;
    return unreadable(
      line,
      `There should be ${wanted} here, but ${kind === "end" ? "the file ends" : `there is ${excerpt(text)}`}.`,
    );
  }

  #read(): Token {
    const lineBefore = this.#line;
    while (this.#at < this.#text.length) {
      const line = this.#line;
      TOKEN.lastIndex = this.#at;
      const match = TOKEN.exec(this.#text);
      if (!match)
        throw unreadable(
          line,
          `${excerpt(this.#text.slice(this.#at, this.#at + 20))} cannot be read. A comment or a brace may be left open.`,
        );
      const { quote, sign, word } = match.groups ?? {};
      if (quote) return { text: this.#quoted(quote), kind: "quoted", line };
      this.#advance(match[0].length);
      if (sign || word) return { text: match[0], kind: sign ? "sign" : "word", line };
    }
    // The end is where the last word stood, whatever empty lines follow.
    return { text: "", kind: "end", line: lineBefore };
  }

  #quoted(quote: string): string {
    let end = this.#at + 1;
    while (end < this.#text.length && this.#text[end] !== quote) end += this.#text[end] === "\\" ? 2 : 1;
    if (end >= this.#text.length) throw unreadable(this.#line, "A quote is opened and never closed.");
    const inner = this.#text.slice(this.#at + 1, end);
    this.#advance(end + 1 - this.#at);
    // Any other backslash stays, since patterns are often written without doubling theirs.
    return inner
      .replace(/\\(?:u([\da-fA-F]{4})|([ntrbf'"\\]))/g, (_, hex?: string, letter = "") =>
        hex ? String.fromCharCode(Number.parseInt(hex, 16)) : (ESCAPES[letter] ?? letter),
      )
      .toWellFormed();
  }

  #advance(length: number): void {
    this.#line += countLineEnds(this.#text.slice(this.#at, this.#at + length));
    this.#at += length;
  }
}
