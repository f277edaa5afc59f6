import type { Source } from "../source.ts";
import { isWide } from "../text/decode-text.ts";

const SIGNS = /<!\[CDATA\[|\]\]>|&(?!#?\w{1,32};)/g;
/** Longer than any of those, with what it looks ahead at. */
const HELD_BACK = 40;

/** Older versions of WordPress write passwords, addresses and keys as they are, and so leave `&` bare. */
export async function withAmpersandsEscaped(source: Source): Promise<Source> {
  return (await isWide(source)) ? source : { ...source, open: () => escaped(source.open()) };
}

async function* escaped(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let isInCdata = false;
  let rest = "";
  const take = (limit: number): Buffer => {
    let [done, end] = ["", 0];
    for (const { 0: sign, index } of rest.matchAll(SIGNS)) {
      if (index >= limit) break;
      if (sign !== "&") isInCdata = sign !== "]]>";
      done += rest.slice(end, index) + (sign === "&" && !isInCdata ? "&amp;" : sign);
      end = index + sign.length;
    }
    done += rest.slice(end, limit);
    rest = rest.slice(Math.max(end, limit));
    return Buffer.from(done, "latin1");
  };
  for await (const chunk of chunks) {
    rest += chunk.toString("latin1");
    yield take(Math.max(0, rest.length - HELD_BACK));
  }
  yield take(rest.length);
}
