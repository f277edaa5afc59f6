import { beforeEach, expect, test } from "vitest";
import { board, delegate, folder, post, remove, rename, setBody } from "../support/commands.js";
import { given, member } from "../support/given.ts";

const edits = (node, count) => Array.from({ length: count }, (_, index) => setBody(node, `Text ${index}`));

let site;
let user;
let own;
let most;

beforeEach(async () => {
  site = await given(board("/Talk"), member("bob"));
  user = site.as("user");
  own = await user.make(post("/Talk", "Hello"));
  most = site.limits.editsPerMinute;
});

test("a change with more edits than a minute allows is refused whole, and names the limit", async () => {
  const refusal = await user.decide(...edits(own, 1000));

  expect(refusal).toMatchObject({ code: "rate-limited", command: most, more: { limit: "editsPerMinute" } });
});

test("new texts, new subjects and deletions share one count, which is each member's own", async () => {
  const bobs = await site.as("bob").make(post("/Talk", "Hi"));
  await user.change(edits(own, most - 1));
  await user.change(rename(own, "Last"));

  for (const command of [setBody(own, "More"), rename(own, "More"), remove(own)]) {
    expect((await user.decide(command)).more?.limit, command.type).toBe("editsPerMinute");
  }
  expect(await user.outcome(post("/Talk", "Posts count apart"))).toBe("ok");
  expect(await site.as("bob").outcome(remove(bobs))).toBe("ok");

  site.wait(61);
  expect(await user.outcome(remove(own))).toBe("ok");
});

test("a host is not limited, and work in one's own area uses up nothing elsewhere", async () => {
  await site.admin.change(folder("/Area"), board("/Area/Own"), delegate("/Area", "user", "host"));
  const hosted = await user.make(post("/Area/Own", "Hello"));

  await user.change(edits(hosted, 2 * most));

  expect(await user.outcome(edits(own, most))).toBe("ok");
});

test("the posting limit runs out, and still holds, whenever its minute began", async () => {
  const allowance = Array(site.limits.postsPerMinute).fill(post("/Talk", "Hi"));

  for (const seconds of [24 * 3600, 60 - 24 * 3600, 120]) {
    site.wait(seconds);
    await user.change(allowance);
    expect(await user.outcome(post("/Talk", "One more"))).toBe("rate-limited");
  }
});
