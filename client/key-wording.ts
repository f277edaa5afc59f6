import type { KeyUse, MakerResource, PersonResource } from "../projections/resources.ts";

// The command line, the exports and the web editor say this in the same words.

type Naming = (person: PersonResource) => string;

const byLogin: Naming = ({ login, displayName }) => login ?? displayName;

/** As in: with the key "Nightly sync", made by ada. */
export function keyUseInWords({ id, name, madeBy }: KeyUse, nameOf = byLogin): string {
  const maker =
    madeBy.length > 0 ? `made by ${makersInWords(madeBy, nameOf)}` : "whose maker is not recorded";
  return `with the key ${name === null ? id : `"${name}"`}, ${maker}`;
}

/** As in: admin with a key made by ada. */
export function makersInWords(makers: readonly MakerResource[], nameOf = byLogin): string {
  const unknown = makers.at(-1)?.key ? " with a key whose maker is not recorded" : "";
  return makers.map(nameOf).join(" with a key made by ") + unknown;
}
