import iconv from "iconv-lite";

const NONSENSE = -1;
const WESTERN = /[éèêàáâãäåæçíîïñóôõöøúüß]/i;
const OTHER_LATIN = /[ëìòùûœąćęłńśźżčďěňřšťůýžőűăşţğıİ]/i;
const FREQUENT_CYRILLIC_OR_GREEK = /[оеаинтсрвлкмдпуяыіαοιετσνηυρπκμλςάέίό]/i;

/**
 * How much the characters beyond ASCII look like somebody's writing: about 1 for each byte that
 * does, and less than 0 for one that cannot be. Text in the wrong code page has symbols inside words,
 * capitals after small letters, words in two scripts, and rare ideographs.
 */
export function plausibility(bytes: Buffer, encoding: string): number {
  const text = iconv.decode(bytes, encoding);
  let score = 0;
  for (const { 0: character, index } of text.matchAll(/\P{ASCII}/gu)) {
    score += scoreOf(character, text[index - 1] ?? " ", text[index + 1] ?? " ", encoding);
  }
  return score;
}

function scoreOf(character: string, before: string, after: string, encoding: string): number {
  if (/[\p{C}\uFFFD]/u.test(character)) return 2 * NONSENSE;
  if (/[\u3000-\u9fff\uac00-\ud7af\uff01-\uff5e]/.test(character)) {
    return eastAsian(character, before + after, encoding);
  }
  if (!/\p{L}/u.test(character) || /[ªºµƒˆˇ]/.test(character)) return symbol(character, before, after);
  if (/\p{Lu}/u.test(character) && /\p{Ll}/u.test(before)) return NONSENSE;
  if (character === before && character === after) return NONSENSE;
  if (/\p{Script=Latin}/u.test(character)) return latin(character, before + after);
  if (!/[\p{Script=Cyrillic}\p{Script=Greek}]/u.test(character)) return 0;
  if (/[a-z]/i.test(before + after)) return NONSENSE;
  if (!/\p{L}/u.test(before + after)) return 0.3;
  const isShouted = /\p{Lu}/u.test(character) && /\p{L}/u.test(before);
  return (FREQUENT_CYRILLIC_OR_GREEK.test(character) ? 1.1 : 0.6) - (isShouted ? 0.4 : 0);
}

function latin(letter: string, around: string): number {
  if (!/\p{L}/u.test(around)) return /[àáåéè]/.test(letter) ? 0.9 : 0.2;
  if (!/[a-z]/i.test(around)) return 0.2;
  if (WESTERN.test(letter)) return 1;
  return OTHER_LATIN.test(letter) ? 0.95 : 0.4;
}

function symbol(character: string, before: string, after: string): number {
  const follows = /\p{L}/u.test(before);
  const precedes = /\p{L}/u.test(after);
  if (/[\u2500-\u25a0]/.test(character)) {
    if (follows || precedes) return NONSENSE;
    return character === before || character === after ? 1 : 0.4;
  }
  if (/[’–—\u00a0]/.test(character)) return follows && precedes ? 0.9 : 1;
  if (follows && precedes) return NONSENSE;
  if (/[„‘¿¡]/.test(character)) return precedes ? 1 : 0;
  if (/[“”«»…®™]/.test(character)) return 0.97;
  return /[€£¥©°§•·×½²ºª]/.test(character) && !follows && !precedes ? 1 : 0;
}

/** Each takes two bytes. A small Latin letter next to it suggests an accented letter that swallowed another. */
function eastAsian(character: string, around: string, encoding: string): number {
  const penalty = /[a-z]/.test(around) ? 1.2 : 0;
  if (/[\u3000-\u3011\uff01-\uff5e]/.test(character)) return 2 - penalty;
  if (/[\u3041-\u30fc]/.test(character)) return (/jis|jp/.test(encoding) ? 2.2 : 0.2) - penalty;
  if (!isEveryday(character, encoding)) return 0.2 - penalty;
  // Korean and Chinese share their block, but only Korean has spaces between its words.
  if (encoding === "euc-kr") return (around.includes(" ") ? 2.2 : 1.9) - penalty;
  return 2 - penalty;
}

/** Each national standard puts its everyday characters in one block, ahead of the rare ones. */
const EVERYDAY_BLOCKS: Readonly<Record<string, { first: number; last: number; leastTrail: number }>> = {
  gb18030: { first: 0xb0a1, last: 0xd7f9, leastTrail: 0xa1 },
  big5: { first: 0xa440, last: 0xc67e, leastTrail: 0x40 },
  shift_jis: { first: 0x889f, last: 0x9872, leastTrail: 0x40 },
  "euc-jp": { first: 0xb0a1, last: 0xcfd3, leastTrail: 0xa1 },
  "euc-kr": { first: 0xb0a1, last: 0xc8fe, leastTrail: 0xa1 },
};

function isEveryday(character: string, encoding: string): boolean {
  const block = EVERYDAY_BLOCKS[encoding];
  const bytes = iconv.encode(character, encoding);
  if (!block || bytes.length !== 2) return false;
  const code = bytes.readUInt16BE();
  return code >= block.first && code <= block.last && (code & 0xff) >= block.leastTrail;
}
