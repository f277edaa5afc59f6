import { excerpt } from "../../domain/refusal.ts";
import { Tokens } from "./cnd-tokens.ts";

// The grammar is that of JCR 2.0, section 25.2.

/** A property's definition or a child's. */
export interface CndItem {
  readonly name: string;
  /** A property's one type, or those that a child must have. */
  readonly types: readonly string[];
  readonly defaults: readonly string[];
  readonly constraints: readonly string[];
  readonly flags: ReadonlySet<string>;
}

export interface CndType {
  readonly line: number;
  readonly name: string;
  readonly supertypes: readonly string[];
  readonly flags: ReadonlySet<string>;
  readonly properties: readonly CndItem[];
  readonly children: readonly CndItem[];
}

/** Each keyword by its full name, and then its short forms. */
const OF_TYPES = [
  "orderable ord o",
  "mixin mix m",
  "abstract abs a",
  "noquery nq",
  "query q",
  "primaryitem !",
];
const OF_ITEMS = [
  "autocreated aut a",
  "mandatory man m",
  "protected pro p",
  "multiple mul sns *",
  "primary pri !",
  "queryops qop",
  "nofulltext nof",
  "noqueryorder nqord",
  "copy",
  "version",
  "initialize",
  "compute",
  "ignore",
  "abort",
  "opv",
];
const TAKE_A_STRING = ["primaryitem", "queryops"];

export function* parseCnd(text: string): Generator<CndType> {
  const tokens = new Tokens(text);
  while (tokens.next.kind !== "end") {
    if (tokens.skip("<")) skipNamespace(tokens, tokens.string("a prefix"));
    else yield readType(tokens);
  }
}

function skipNamespace(tokens: Tokens, prefix: string): void {
  tokens.expect("=");
  tokens.string(`the namespace of ${excerpt(prefix)}`);
  tokens.expect(">");
}

function readType(tokens: Tokens): CndType {
  const { line } = tokens.next;
  if (!tokens.skip("[")) throw tokens.unexpected('a type such as [shop:product], a "-" or a "+"');
  const name = tokens.string("a type's name");
  tokens.expect("]");
  const flags = readFlags(tokens, OF_TYPES, new Set());
  const supertypes = tokens.skip(">") ? tokens.list("a supertype") : [];
  readFlags(tokens, OF_TYPES, flags);

  const [properties, children]: [CndItem[], CndItem[]] = [[], []];
  for (;;) {
    if (tokens.skip("-")) properties.push(readItem(tokens));
    else if (tokens.skip("+")) children.push(readItem(tokens));
    else return { line, name, supertypes, flags, properties, children };
  }
}

function readItem(tokens: Tokens): CndItem {
  const name = tokens.skip("*") ? "*" : tokens.string("a name");
  let types: string[] = [];
  if (tokens.skip("(")) {
    types = tokens.skip("*") ? ["undefined"] : tokens.list("a type");
    tokens.expect(")");
  }
  const defaults = tokens.skip("=") ? tokens.list("a value") : [];
  const flags = readFlags(tokens, OF_ITEMS, new Set());
  let constraints: string[] = [];
  while (tokens.skip("<")) {
    // The same sign opens a namespace, which only the "=" after its prefix tells.
    const listed = tokens.list("a constraint");
    if (tokens.next.kind === "sign" && tokens.next.text === "=") skipNamespace(tokens, listed[0] ?? "");
    else constraints = listed;
  }
  return { name, types, defaults, constraints, flags: readFlags(tokens, OF_ITEMS, flags) };
}

function readFlags(tokens: Tokens, keywords: readonly string[], flags: Set<string>): Set<string> {
  for (;;) {
    const { kind, text } = tokens.next;
    const [flag] =
      keywords.map((forms) => forms.split(" ")).find((forms) => forms.includes(text.toLowerCase())) ?? [];
    if (!flag || kind === "quoted") return flags;
    tokens.take();
    // With a question mark, the file leaves it to the repository.
    if (tokens.skip("?")) continue;
    flags.add(flag);
    if (TAKE_A_STRING.includes(flag)) tokens.string(`what follows ${flag}`);
  }
}
