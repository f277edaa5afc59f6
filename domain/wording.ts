import type { JsonObject } from "./json.ts";
import type { Kind } from "./kind.ts";

// The names of kinds, properties and slots are a program's. These fit them into an English sentence.

const list = new Intl.ListFormat("en");

export function withArticle(noun: string): string {
  return `${/^([aeio]|u(?!ni|s[aeu]))/i.test(noun) ? "an" : "a"} ${noun}`;
}

/** `body`, `subject`, or for an editor's own slot `content "photo[1]"`. */
export function contentWords(slot: string): string {
  return slot === "body" || slot === "subject" ? slot : `content "${slot}"`;
}

/** What the property's field is labelled, or else its name. */
export function propertyTitle(kind: Kind | undefined, name: string): string {
  return kind?.property(name)?.title ?? name;
}

/** A switch's title is seldom a noun, so it is told as a mark that the node got or lost. */
export function propertiesSentence(kind: Kind | undefined, values: JsonObject, node: string): string {
  const names = Object.keys(values);
  const switches = names.filter((name) => kind?.property(name)?.isSwitch);
  const others = names.filter((name) => !switches.includes(name));
  const marks = (on: boolean): string =>
    quotedTitles(
      kind,
      switches.filter((name) => (values[name] === true) === on),
    );
  const sentence = list.format(
    [
      others.length > 0 && `changed ${valueWords(kind, others)} of ${node}`,
      marks(true) && `marked ${node} as ${marks(true)}`,
      marks(false) && `turned off ${marks(false)} for ${node}`,
    ].flatMap((clause) => clause || []),
  );
  return sentence.charAt(0).toUpperCase() + sentence.slice(1);
}

function valueWords(kind: Kind | undefined, names: readonly string[]): string {
  if (!names.every((name) => kind?.property(name)?.title)) {
    return `the ${names.length > 1 ? "properties" : "property"} ${quotedTitles(kind, names)}`;
  }
  // "Go word" loses its capital inside a sentence, and "UUID" does not.
  const inSentence = (title: string): string =>
    title.replace(/^\p{Lu}(?!\p{Lu})/u, (first) => first.toLowerCase());
  return list.format(names.map((name) => inSentence(propertyTitle(kind, name))));
}

function quotedTitles(kind: Kind | undefined, names: readonly string[]): string {
  return list.format(names.map((name) => `"${propertyTitle(kind, name)}"`));
}

export function counted(count: number, one: string, many = `${one}s`): string {
  return `${count.toLocaleString("en")} ${count === 1 ? one : many}`;
}
