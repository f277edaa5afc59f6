import { excerpt, type Refused } from "../../../../domain/refusal.ts";
import { faultAt, type Name } from "./syntax.ts";

export interface Token {
  /** A `word` is bare, and may be a keyword; a `name` stood in square brackets. */
  readonly kind: "word" | "name" | "string" | "number" | "variable" | "symbol" | "end";
  readonly text: string;
  readonly at: number;
}

/** Words that are never taken for a bare name, so that a missing name is reported where it is missing. */
const RESERVED = /^(select|from|where|and|or|not|as|on|join|like|is|null)$/i;

const same = (text: string): string => text;
const inner = (text: string): string => text.slice(1, -1);

const LEXICON: readonly [kind: Token["kind"], pattern: RegExp, read: (text: string) => string][] = [
  ["word", /[\p{L}_][\p{L}\p{M}\p{N}_:]*/uy, same],
  ["number", /[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?/iy, same],
  // A path may have an index in it: [/a/b[2]].
  ["name", /\[(?:[^[\]]|\[\d+\])+\]/y, inner],
  ["string", /'(?:[^']|'')*'/y, (text) => inner(text).replaceAll("''", "'")],
  // PHPCR writes \" for a quote between double quotes. Any other backslash is itself.
  ["string", /"(?:\\"|""|[^"])*"/y, (text) => inner(text).replace(/\\"|""/g, '"')],
  ["variable", /\$[\p{L}\p{N}_:]+/uy, (text) => text.slice(1)],
  ["symbol", /<=|>=|<>|!=|[=<>(),.*]/y, (text) => (text === "!=" ? "<>" : text)],
];

const SPACE = /\s*/y;

/** A statement's tokens, read as they are asked for, so that the first fault is the one reported. */
export class Tokens {
  readonly statement: string;
  readonly #ahead: Token[] = [];
  #offset = 0;

  constructor(statement: string) {
    this.statement = statement;
  }

  peek(distance = 0): Token {
    while (this.#ahead.length <= distance) this.#ahead.push(this.#read());
    return this.#ahead[distance] as Token;
  }

  next(): Token {
    const token = this.peek();
    this.#ahead.shift();
    return token;
  }

  /** Whether these keywords or symbols come next. */
  sees(...texts: string[]): boolean {
    return texts.every((text, distance) => {
      const token = this.peek(distance);
      return (token.kind === "word" || token.kind === "symbol") && token.text.toUpperCase() === text;
    });
  }

  take(...texts: string[]): boolean {
    const found = this.sees(...texts);
    if (found) this.#ahead.splice(0, texts.length);
    return found;
  }

  expect(text: string): void {
    if (!this.take(text)) throw this.expected(/\w/.test(text) ? text : `"${text}"`);
  }

  name(what: string): Name {
    const { kind, text } = this.peek();
    if (kind === "name" || (kind === "word" && !RESERVED.test(text))) return this.next();
    throw this.expected(what);
  }

  /** One or more of something, with a keyword or symbol between them. */
  list<T>(separator: string, read: () => T): T[] {
    const items = [read()];
    while (this.take(separator)) items.push(read());
    return items;
  }

  expected(what: string): Refused {
    const { kind, text, at } = this.peek();
    return this.fault(at, `expected ${what}, but found ${kind === "end" ? "the end" : excerpt(text)}`);
  }

  fault(at: number, problem: string): Refused {
    return faultAt(this.statement, at, problem);
  }

  #read(): Token {
    const { statement } = this;
    SPACE.lastIndex = this.#offset;
    const at = this.#offset + (SPACE.exec(statement)?.[0].length ?? 0);
    if (at >= statement.length) return { kind: "end", text: "", at };
    for (const [kind, pattern, read] of LEXICON) {
      pattern.lastIndex = at;
      const text = pattern.exec(statement)?.[0];
      if (text === undefined) continue;
      this.#offset = at + text.length;
      return { kind, text: read(text), at };
    }
    const character = String.fromCodePoint(statement.codePointAt(at) ?? 0);
    const opens = `'"[`.includes(character);
    throw this.fault(
      at,
      opens ? `this ${character} is never closed` : `${excerpt(character)} cannot stand here`,
    );
  }
}
