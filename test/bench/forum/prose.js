import { existsSync } from "node:fs";
import { join } from "node:path";
import { postsOfDump } from "../../support/stack-exchange.js";

const SYLLABLES =
  "a an ar be ca co de di el en er es fo ha in is la le li ma mo ne on or pa re ri se st ta te th ti un ve".split(
    " ",
  );
const VOCABULARY = 300_000;

/** Numbers from 0 to 1, the same in every run. */
export function dice(seed) {
  let state = seed;
  return () => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
    return state / 2 ** 32;
  };
}

/** A rank from 0, drawn by Zipf's law. */
export const zipf = (roll, count) => Math.floor((count + 1) ** roll()) - 1;

function madeUp(rank) {
  const rest = Math.floor(rank / SYLLABLES.length);
  return SYLLABLES[rank % SYLLABLES.length] + (rest > 0 ? madeUp(rest) : "");
}

/**
 * Writes texts of a given length. With the samples, each word follows the one before as it does somewhere in real
 * posts. Those have few words for a million posts, so one in twenty is made up. Without the samples, all are.
 */
export function proseWriter(roll) {
  const folder = process.env.SYSOP_SAMPLES && join(process.env.SYSOP_SAMPLES, "stackexchange");
  const real =
    folder && existsSync(folder) ? postsOfDump(folder).flatMap(({ body }) => body.match(/\S+/g) ?? []) : [];
  const followers = new Map();
  for (const [index, word] of real.slice(1).entries()) {
    if (!followers.get(real[index])?.push(word)) followers.set(real[index], [word]);
  }
  const invented = Array.from({ length: VOCABULARY }, (_, rank) => madeUp(rank));
  let last;

  return {
    source: real.length > 0 ? "the samples' text" : "generated text",
    /** The commonest word, and two common ones that stand together. */
    common: real.length > 0 ? "the" : invented[0],
    phrase: real.length > 0 ? "of the" : `${invented[0]} ${invented[1]}`,
    write(length) {
      let text = "";
      while (text.length < length) {
        const choices = followers.get(last) ?? real;
        last =
          real.length > 0 && roll() > 0.05
            ? choices[Math.floor(roll() * choices.length)]
            : invented[zipf(roll, VOCABULARY)];
        text += `${last} `;
      }
      return text.trimEnd();
    },
  };
}
