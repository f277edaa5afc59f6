import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { isEmbedded } from "../../support/backend.ts";
import {
  board,
  copy,
  download,
  folder,
  page,
  post,
  purge,
  remove,
  rename,
  room,
  say,
} from "../../support/commands.js";
import { eventually } from "../../support/eventually.ts";
import { PASSWORD, startSite } from "../../support/site.ts";

let site;
let admin;

beforeAll(async () => {
  site = await startSite({ args: ["--limit", "postsPerMinute=1000"] });
  admin = site.admin;
  await admin.change(board("/Board"), room("/Room"));
});

/** The files of the data folder that hold a text. The cluster's stores have no files to look into. */
function filesWith(marker) {
  const { data } = site.stores;
  return isEmbedded
    ? readdirSync(data).filter((file) => readFileSync(join(data, file)).includes(marker))
    : [];
}

const found = async (q) => (await admin.all("/search", { q })).length;

test("erasing an account removes its details and words from everywhere, and history still shows that it acted", async () => {
  await admin.change({
    type: "CreateAccount",
    login: "xylophonist",
    password: PASSWORD,
    displayName: "Xylophonist Member",
  });
  const [member, other] = [await site.signIn("xylophonist"), await site.member("other")];
  const ids = [];
  for (let round = 0; round < 15; round += 1) {
    const words = Array.from({ length: 10 }, (_, index) =>
      post("/Board", `xylophonist ${round} ${index}`, `by the xylophonist ${"x".repeat(index * 700)}`),
    );
    const json = { commands: [...words, say("/Room", "the xylophonist speaks")] };
    ids.push(
      (await member.ok("POST", "/changes", { json, headers: { "Idempotency-Key": `xylophonist ${round}` } }))
        .results[0].id,
    );
    await other.change(post("/Board", "Unrelated", "Stays"));
  }
  await member.change(rename(ids[0], "xylophonist again"), remove(ids[1]));
  await member.outcome(folder("/xylophonist/Denied"));
  await member.ok("POST", "/content?name=xylophonist.txt", { body: "xylophonist" });
  await admin.get("/audit/denials");
  expect(await found("xylophonist")).toBe(149);
  const before = await admin.head();
  if (isEmbedded) expect(filesWith("ylophonist")).not.toEqual([]);

  await admin.change({ type: "EraseAccount", account: "xylophonist" });

  await eventually(() => filesWith("ylophonist")).toEqual([]);
  const everything = [
    await admin.walk(),
    await admin.walk("root", { at: before }),
    await admin.all("/rooms/%2FRoom/lines"),
    await admin.all("/audit", { posts: true }),
    await admin.all("/audit/denials"),
    await admin.all("/accounts"),
    await admin.all("/trash"),
  ];
  expect(JSON.stringify(everything)).not.toMatch(/xylophonist/i);
  expect([await found("xylophonist"), await found("unrelated")]).toEqual([0, 15]);
  expect(await admin.outcomeOfGet(`/nodes/${ids[0]}/content`, { at: before })).toBe("not-found");
  expect((await admin.all("/audit", { actor: member.id, posts: true }))[0].actor).toEqual({
    id: member.id,
    login: null,
    displayName: `Erased account ${member.id}`,
  });
  expect(await member.outcomeOfGet("/me")).toBe("unauthenticated");
  expect((await site.sysop("verify", "--json")).json.findings).toEqual([]);
});

test("a purge erases every version of a node's content, but not what a copy still has", async () => {
  const upload = await admin.ok("POST", "/content", { body: "a quokka file" });
  await admin.change(
    folder("/Old"),
    page("/Old/Page", { body: "a quokka draft" }),
    download("/Old/File", { content: upload.id }),
    room("/Old/Room"),
    say("/Old/Room", "a quokka line"),
  );
  const { id } = await admin.node("/Old/Page");
  const { position } = await admin.change(
    { type: "SetContent", node: id, body: "a numbat text" },
    copy(id, "/"),
  );

  await admin.change(remove("/Old"), purge("/Old"));

  await eventually(() => filesWith("quokka")).toEqual([]);
  expect(await admin.get("/nodes/%2FPage/content")).toBe("a numbat text");
  expect(await admin.get(`/nodes/${id}/content`, { at: position })).toBe("");
  expect((await site.sysop("verify", "--json")).json.findings).toEqual([]);

  await admin.change(remove("/Page"));
  expect([
    (await site.sysop("purge", "/Page")).code,
    (await site.sysop("purge", "/Page", "--yes")).code,
  ]).toEqual([2, 0]);
  await eventually(() => filesWith("numbat")).toEqual([]);
});

test("an erasure goes on after a crash", async () => {
  const member = await site.member("vanisher");
  const id = await member.make(post("/Board", "From the vanisher", "vanisher"));
  const head = await admin.head();

  const erasing = admin.outcome({ type: "EraseAccount", account: "vanisher" }).catch(() => undefined);
  while ((await admin.head()) === head);
  await site.restart({ signal: "SIGKILL" });
  await erasing;

  await eventually(async () => (await admin.node(id)).name).toBe("[erased]");
  await eventually(() => filesWith("vanisher")).toEqual([]);
});

test("verifying over HTTP is a job whose report has the anchor", async () => {
  const { job } = await admin.ok("POST", "/verify");

  expect((await admin.finished(job)).report.anchor).toBe((await site.sysop("verify", "--json")).json.anchor);
});
