const MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];
const MONTH = `(${MONTHS.join("|")})[a-z]*`;

/** Hours ahead of UTC: the zones of RFC 822, and others that old mail often has. Any other counts as UTC. */
const ZONES = new Map(
  Object.entries({
    ...{ edt: -4, est: -5, cdt: -5, cst: -6, mdt: -6, mst: -7, pdt: -7, pst: -8 },
    ...{ bst: 1, cet: 1, met: 1, mez: 1, cest: 2, mest: 2, mesz: 2, eet: 2, eest: 3, jst: 9 },
  }),
);

const CLOCK =
  /(\d{1,2}):(\d\d)(?::(\d\d))?(?:\.\d+)?\s*([ap]m\b)?\s*(?:([a-z]{1,5})\b)?\s*(?:([+-])(\d\d):?(\d\d))?/;

/**
 * A date as mail and news have spelled it over the years, in milliseconds. `Date.parse` will not do: it
 * reads a time without a zone in the server's own, and makes a date of almost anything.
 */
export function parseMailDate(header: string): number | undefined {
  const text = header
    .slice(0, 200)
    .toLowerCase()
    .replace(/\(.*?\)/g, " ")
    .replace(/(?<=\d)t(?=\d)/, " ");
  const day = dayOf(text.replace(CLOCK, " "));
  if (day === undefined) return undefined;
  const [, hour = 0, minute = 0, second = 0, half, zone = "", sign, hours, minutes] = CLOCK.exec(text) ?? [];
  if (Number(hour) > 24 || Number(minute) > 59 || Number(second) > 60) return undefined;
  const ahead = sign
    ? Number(`${sign}1`) * (Number(hours) * 60 + Number(minutes))
    : (ZONES.get(zone) ?? 0) * 60;
  const fullHour = half ? (Number(hour) % 12) + (half === "pm" ? 12 : 0) : Number(hour);
  const time = day + ((fullHour * 60 + Number(minute) - ahead) * 60 + Number(second)) * 1000;
  // The start of 1970 is how programs say that they do not know.
  return time > 0 ? time : undefined;
}

function dayOf(text: string): number | undefined {
  const numeric = /\b(\d{4})[-/](\d\d?)[-/](\d\d?)\b/.exec(text);
  if (numeric) return utcDay(numeric[1], Number(numeric[2]) - 1, numeric[3]);
  const dayFirst = new RegExp(`\\b(\\d\\d?)[ -]+${MONTH}[ ,-]+(\\d{2,4})\\b`).exec(text);
  if (dayFirst) return utcDay(dayFirst[3], MONTHS.indexOf(dayFirst[2] ?? ""), dayFirst[1]);
  const monthFirst = new RegExp(`\\b${MONTH} +(\\d\\d?)[ ,]+(\\d{2,4})\\b`).exec(text);
  return monthFirst ? utcDay(monthFirst[3], MONTHS.indexOf(monthFirst[1] ?? ""), monthFirst[2]) : undefined;
}

function utcDay(spelled: string | undefined, month: number, day: string | undefined): number | undefined {
  const short = Number(spelled);
  const year = short >= 1000 ? short : short + (short < 50 ? 2000 : 1900);
  const time = Date.UTC(year, month, Number(day));
  return new Date(time).getUTCMonth() === month && year < 9999 ? time : undefined;
}
