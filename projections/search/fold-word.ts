import { foldName } from "../../domain/tree/names.ts";

export const LONGEST_WORD = 40;

/** Letters whose stroke or ligature Unicode does not take apart, and the signs that an index cannot hold as they are. */
const PLAIN: Readonly<Record<string, string>> = {
  ...{ ø: "o", ł: "l", đ: "d", ħ: "h", ı: "i", æ: "ae", œ: "oe" },
  ...{ "+": "_p", "#": "_s", "♯": "_s" },
};

/**
 * The marks that people leave out when they type: accents, vowel points, and in Cyrillic the stress mark and the
 * dots of ё. Any other mark makes another word, as those of Hindi, Thai and Japanese do, and the breve of й.
 */
const OPTIONAL_MARKS =
  /(?<=[\p{sc=Latin}\p{sc=Greek}\p{sc=Hebrew}\p{sc=Arabic}\p{sc=Syriac}\p{N}\u0640])\p{M}+|(?<=\p{sc=Cyrillic})[\u0300\u0301]|(?<=[еЕ])\u0308/gu;
/** Apostrophes, the Arabic stroke that stretches a word, skin tones, and ASCII that taking a letter apart has left. */
const IGNORED = /[’ʼ\u0640\p{Emoji_Modifier}]|(?![a-z0-9+#])[\0-\x7f]/gu;

/** The form in which a word is indexed and looked for. */
export function foldWord(typed: string): string {
  if (typed.length <= LONGEST_WORD && /^[a-zA-Z0-9'’]+$/.test(typed))
    return typed.toLowerCase().replace(/['’]/g, "");
  const bare = foldName(typed.normalize("NFKD").replace(OPTIONAL_MARKS, "")).replace(IGNORED, "");
  return [...bare]
    .slice(0, LONGEST_WORD)
    .join("")
    .replace(/[øłđħıæœ+#♯]/g, (letter) => PLAIN[letter] ?? letter);
}
