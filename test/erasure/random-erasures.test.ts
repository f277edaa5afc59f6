import fc from "fast-check";
import { expect, test } from "vitest";
import { exportFile } from "../formats/transfer.ts";
import { seeded } from "../support/edits/random-edits.js";
import { startCommunity } from "./community.ts";
import { MOVES, Story } from "./story.ts";

const WORD = /zq\d{4}x/g;

/** All that an administrator can get out of the site, now and as it stood half way. */
async function answersOf({ boss }, at) {
  const nodes = [...(await boss.walk()), ...(await boss.all("/trash"))];
  const past = await boss.walk("root", { at });
  const slotsOf = (list, query) =>
    list.flatMap(({ id, content = {} }) =>
      Object.keys(content).map((slot) =>
        boss.send("GET", `/nodes/${id}/content?${new URLSearchParams({ slot, ...query })}`),
      ),
    );
  const contents = await Promise.all([...slotsOf(nodes), ...slotsOf(past, { at })]);
  const lists = await Promise.all(
    ["/accounts", "/rooms/%2FRoom/lines", "/audit"].map((path) =>
      boss.all(path, { posts: path === "/audit" || undefined }),
    ),
  );
  const exports = [await exportFile(boss, "/", "json"), await exportFile(boss, "/Board", "mbox")].map(String);
  return JSON.stringify([nodes, past, contents.map(({ body }) => body), lists, exports, await boss.events()]);
}

async function check(community, story, halfWay) {
  const { gone, kept } = story.words();
  const places = {
    files: await community.files(),
    backup: await community.backup(),
    answers: await answersOf(community, halfWay),
  };
  for (const [place, text] of Object.entries(places)) {
    const held = new Set(text.match(WORD));
    expect({ place, left: gone.filter((word) => held.has(word)) }).toEqual({ place, left: [] });
    const wanted = place === "answers" ? story.shownWords() : place === "backup" ? kept : [];
    expect({ place, lost: wanted.filter((word) => !held.has(word)) }).toEqual({ place, lost: [] });
  }
  for (const word of gone) expect([word, await community.found(word)]).toEqual([word, []]);
  for (const [node, word] of story.shownBodies()) {
    expect([node, await community.text(node)]).toEqual([node, expect.stringContaining(word)]);
    expect([word, await community.found(word)]).toEqual([word, expect.arrayContaining([node])]);
  }
  expect(await community.findings()).toEqual([]);
  return gone.length;
}

test("after random writing, moderating, copying, importing and erasing, just the erased people's words are gone", async () => {
  const done = new Set();
  let wordsGone = 0;
  const moves = fc.array(fc.tuple(fc.nat(), fc.nat(), fc.nat(), fc.nat()), {
    minLength: 120,
    maxLength: 120,
  });

  const property = fc.asyncProperty(fc.noBias(moves), async (drawn) => {
    const community = await startCommunity();
    const story = new Story(community);
    let halfWay;
    for (const [index, numbers] of drawn.entries()) {
      done.add(await story.go(numbers));
      if (index === drawn.length / 2) halfWay = await community.boss.head();
    }
    wordsGone += await check(community, story, halfWay);
  });

  await fc.assert(property, seeded(20_261_221, 4));
  expect(Object.keys(MOVES).filter((move) => !done.has(move))).toEqual([]);
  expect(wordsGone).toBeGreaterThan(100);
}, 360_000);
