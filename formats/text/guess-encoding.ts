import { analyse } from "chardet";
import { plausibility } from "./plausibility.ts";

/** In a tie the earlier wins. */
const CANDIDATES = [
  "windows-1252",
  "cp437",
  "cp850",
  "windows-1250",
  "iso-8859-2",
  "windows-1251",
  "koi8-r",
  "koi8-u",
  "cp866",
  "windows-1253",
  "windows-1254",
  "macintosh",
  "gb18030",
  "big5",
  "shift_jis",
  "euc-jp",
  "euc-kr",
];

const SAMPLE_BYTES = 8 * 1024;
/** chardet knows languages but needs a few sentences, and knows no DOS code page. So it only tips the scale. */
const DETECTOR_WEIGHT = 0.25;
/** How much better a line must read in another encoding to be set apart from the lines around it. */
const CLEAR_MARGIN = 0.3;

/** The legacy encoding in which some bytes read most like language. `usual` is that of the text around. */
export function guessEncoding(bytes: Buffer, usual?: string): string {
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const highBytes = sample.reduce((count, byte) => count + (byte >> 7), 0) || 1;
  const scoreOf = (encoding: string): number => plausibility(sample, encoding) / highBytes;
  if (usual && scoreOf(usual) > 1 - CLEAR_MARGIN) return usual;

  const detected = new Map(analyse(sample).map((match) => [familyOf(match.name), match.confidence / 100]));
  const scores = CANDIDATES.map(
    (encoding) =>
      scoreOf(encoding) +
      DETECTOR_WEIGHT * (detected.get(familyOf(encoding)) ?? 0) +
      (encoding === usual ? CLEAR_MARGIN : 0),
  );
  return CANDIDATES[scores.indexOf(Math.max(...scores))] ?? "windows-1252";
}

/** The Latin code pages share so many letters that chardet's choice among them is noise on a short text. */
function familyOf(encoding: string): string {
  return /^(windows-125[024]|iso-8859-[129]|cp437|cp850|macintosh)$/i.test(encoding)
    ? "latin"
    : encoding.toLowerCase();
}

/** A word or two of Chinese can be valid UTF-8 by chance, and then reads as a jumble of rare letters. */
export function isUtf8ByChance(bytes: Buffer, usual: string): boolean {
  const foreign = bytes.toString().match(/\P{ASCII}/gu) ?? [];
  if (foreign.some((character) => character > "\u07ff")) return false;
  const isJumble = plausibility(bytes, "utf-8") < foreign.length * (1 - CLEAR_MARGIN);
  return isJumble && plausibility(bytes, usual) >= foreign.length * 2;
}

/** Whether bytes that are not UTF-8 mostly are, as after a stray byte or a cut through a character. */
export function isDamagedUtf8(bytes: Buffer): boolean {
  const foreign = bytes.toString().match(/\P{ASCII}/gu) ?? [];
  const damaged = foreign.filter((character) => character === "\uFFFD").length;
  // Two sound characters beside one fault are no accident if they are Latin letters, which few others pass for.
  const isLatin = foreign.every((character) => /[\u00c0-\u017f\uFFFD]/.test(character));
  return damaged > 0 && damaged * (isLatin ? 3 : 4) <= foreign.length;
}
