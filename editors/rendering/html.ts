/** Registered, so that markup made by an editor's own copy of this package counts too. */
const MARKUP = Symbol.for("sysop-desk.html");

/** Markup that is safe to send. A plain string is never that: it is text, and gets escaped. */
export interface Html {
  readonly [MARKUP]: string;
}

/** `false`, `null` and `undefined` show as nothing, which suits `${isNew && html`...`}`. */
export type HtmlValue = Html | string | number | false | null | undefined | readonly HtmlValue[];

const ESCAPES: Readonly<Record<string, string>> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "'": "&#39;",
};

/** XML cannot hold these even as references, and one of them in a message would break a whole feed. */
const UNFIT = /(?![\t\n\r])[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu;

/** Most values are ids and addresses, which need no change. */
const NOT_PLAIN = /[^ !#-%(-;=?-~]/;

/** A template for HTML or XML whose values are escaped, for element content and quoted attributes. */
export function html(parts: TemplateStringsArray, ...values: readonly HtmlValue[]): Html {
  let markup = parts[0] as string;
  for (let index = 1; index < parts.length; index += 1) markup += markupOf(values[index - 1]) + parts[index];
  return trustedHtml(markup);
}

/** Takes a string as markup, unescaped. It is for the output of a converter that escapes by itself. */
export function trustedHtml(markup: string): Html {
  return { [MARKUP]: markup };
}

/** For markup that is kept. V8 holds a sum of strings as a tree, and would gather its leaves anew for every page. */
export function inOnePiece(markup: Html): Html {
  return trustedHtml(markup[MARKUP].toWellFormed());
}

export function markupOf(value: HtmlValue): string {
  if (typeof value === "string") return NOT_PLAIN.test(value) ? escaped(value) : value;
  if (value === false || value === null || value === undefined) return "";
  if (!Array.isArray(value)) return (value as Partial<Html>)[MARKUP] ?? escaped(String(value));
  // Unlike `join`, adding copies no text. That is done once, for the whole page.
  let markup = "";
  for (const item of value) markup += markupOf(item);
  return markup;
}

function escaped(text: string): string {
  return text.replace(UNFIT, "\uFFFD").replace(/[&<>"']/g, (character) => ESCAPES[character] ?? character);
}
