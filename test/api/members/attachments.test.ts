import { beforeAll, expect, test } from "vitest";
import { metadataOf, PLACE, photograph } from "../../support/pictures.js";
import { serveCommunity, uploadOf, visitorOf, write } from "./community.js";

let admin, ann, bob, guest, open, inner, site;
beforeAll(async () => {
  ({ site, admin, ann, bob, guest, open, inner } = await serveCommunity({
    limits: { attachmentsPerPost: 2 },
  }));
});

const file = (who, id, more = "") => who.fetch("GET", `/nodes/${id}/content?slot=attachment-1${more}`);

test("a picture loses where it was taken, whatever it is declared as, and stands upright in both sizes", async () => {
  const photo = await photograph();
  expect(photo.includes(PLACE)).toBe(true);
  const id = await write(ann, open, "Look", { attachments: [await uploadOf(ann, photo, "me.jpg")] });

  const [whole, small] = [
    await metadataOf(await file(guest, id)),
    await metadataOf(await file(guest, id, "&small=true")),
  ];
  expect([whole.width, whole.height, whole.exif]).toEqual([1200, 1600, undefined]);
  expect([small.width, small.height, small.format, small.exif]).toEqual([600, 800, "webp", undefined]);
});

test("a damaged picture, somebody else's upload and too many files are refused", async () => {
  const post = (attachments) =>
    ann.outcome({ type: "PostMessage", board: open, subject: "s", body: "b", attachments });
  const uploads = await Promise.all(["a", "b", "c"].map((name) => uploadOf(ann, name, name)));
  expect(await post([await uploadOf(ann, (await photograph()).subarray(0, 900), "cut.jpg")])).toBe("invalid");
  expect(await post([await uploadOf(bob, "his", "his.txt")])).toBe("not-found");
  expect(await post(uploads)).toBe("too-large");
});

test("an attachment has its post's rights, in its small version too, and goes with the post", async () => {
  const id = await write(ann, open, "Look", {
    attachments: [await uploadOf(ann, await photograph(900, 900), "me.jpg")],
  });
  const statuses = async (who) => [(await file(who, id)).status, (await file(who, id, "&small=true")).status];
  const { id: content } = (await ann.node(id)).content["attachment-1"];
  expect(await statuses(bob)).toEqual([200, 200]);
  await admin.change({ type: "MoveThread", thread: id, board: inner });
  expect([await statuses(bob), await statuses(ann)]).toEqual([
    [404, 404],
    [200, 200],
  ]);

  await admin.change({ type: "DeleteNode", node: id }, { type: "PurgeNode", node: id });
  expect((await site.desk.vault.describe([content])).get(content).erased).toBe(true);
});

test("only its writer changes a post's files, history names them, and an undo brings a file back", async () => {
  const id = await write(ann, open, "Notes", { attachments: [await uploadOf(ann, "words", "notes.txt")] });
  const removal = { type: "SetAttachments", node: id, remove: ["attachment-1"] };
  expect(await bob.outcome(removal)).toBe("forbidden");
  const { change } = await ann.change(removal);
  expect((await admin.all("/audit", { node: id }))[0]).toMatchObject({
    actor: { login: "ann" },
    summary: expect.stringMatching(/^Removed/),
  });
  await ann.change({ type: "Undo", change });
  expect(await (await file(guest, id)).text()).toBe("words");
});

test("a member's picture and files go with their erasure, and the site still verifies", async () => {
  const eve = await site.member("eve");
  await eve.change({
    type: "SetProfile",
    account: "eve",
    about: "About Eve",
    picture: await uploadOf(eve, await photograph(), "eve.jpg"),
  });
  const id = await write(eve, open, "Look", {
    attachments: [await uploadOf(eve, await photograph(900, 900), "me.jpg")],
  });
  const { text } = await visitorOf(guest).open(`/members/${eve.id}`);
  const [picture] = /\/members\/\d+\/picture\/\w+/.exec(text);
  expect(text).toContain("About Eve");
  expect(await metadataOf(await fetch(site.url + picture))).toMatchObject({ width: 128, height: 128 });
  await file(guest, id, "&small=true");

  await admin.change({ type: "EraseAccount", account: "eve" });
  const pages = [picture, `/members/${eve.id}`, `/site/?node=${id}&file=attachment-1&small`];
  expect(await Promise.all(pages.map(async (page) => (await visitorOf(guest).open(page)).status))).toEqual([
    404, 404, 404,
  ]);
  expect((await site.desk.verify()).findings).toEqual([]);
});
