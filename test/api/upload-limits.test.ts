import { beforeAll, expect, test } from "vitest";
import { board, delegate, download, folder, post, purge, remove } from "../support/commands.js";
import { Session } from "../support/session.js";
import { startSite } from "../support/site.ts";

const MiB = 1024 * 1024;
const args = ["--limit", `memberUploadBytes=${2 * MiB},memberStorageBytes=${5 * MiB}`];

let site;
let second;

beforeAll(async () => {
  site = await startSite({ args });
  second = await startSite({ args, stores: site.stores });
  await site.admin.change(board("/Talk"), folder("/Files"));
});

/** Sent without a Content-Length. */
async function* streamed(size) {
  for (let left = size; left > 0; left -= 100_000) yield Buffer.alloc(Math.min(left, 100_000));
}

async function upload(who, body) {
  const answer = await who.send("POST", "/content", { body });
  return answer.status === 200 ? "ok" : `${answer.status} ${answer.body.limit}`;
}

test("one upload of a member's has a limit, whether or not its length is declared", async () => {
  const member = await site.member("large");

  for (const bodyOf of [Buffer.alloc, streamed]) {
    expect(await upload(member, bodyOf(2 * MiB + 1))).toBe("413 memberUploadBytes");
    expect(await upload(member, bodyOf(2 * MiB))).toBe("ok");
  }
});

test("a member's uploads count together, attached or not, and one that was refused takes no room", async () => {
  const member = await site.member("hoarder");
  const message = await member.make(post("/Talk", "Mine", "Words take none of the room"));
  const { id } = await member.ok("POST", "/content", { body: "a".repeat(MiB) });
  await member.change({ type: "SetContent", node: message, content: id });
  const sizes = [2 * MiB, MiB, 2 * MiB, MiB, 1];

  const verdicts = [];
  for (const size of sizes) verdicts.push(await upload(member, streamed(size)));

  expect(verdicts).toEqual(["ok", "ok", "413 memberStorageBytes", "ok", "413 memberStorageBytes"]);
  await site.admin.change(remove(message), purge(message));
  expect(await upload(member, Buffer.alloc(MiB))).toBe("ok");
});

test("uploads that race, through two processes, get just the room that there is", async () => {
  const member = await site.member("racer");
  const sessions = [member, new Session(second, member.token)];

  const verdicts = await Promise.all(
    Array.from({ length: 12 }, (_, index) =>
      upload(sessions[index % 2], index % 3 ? Buffer.alloc(MiB) : streamed(MiB)),
    ),
  );

  expect(verdicts.sort()).toEqual([...Array(7).fill("413 memberStorageBytes"), ...Array(5).fill("ok")]);
});

test("a sysop's uploads are bound by neither limit, but count once they are a sysop no more", async () => {
  const sysop = await site.member("librarian", { "/Files": "sysop" });
  const { id } = await sysop.ok("POST", "/content", { body: Buffer.alloc(6 * MiB) });
  await sysop.change(download("/Files/Large", { content: id }));

  await site.admin.change(delegate("/Files", "librarian", "host"));

  expect(await upload(sysop, "More")).toBe("413 memberStorageBytes");
});
