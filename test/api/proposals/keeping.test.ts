import { join } from "node:path";
import { expect, test } from "vitest";
import { emptyStores } from "../../support/backend.ts";
import { download, page, purge, remove, revoke, setBody } from "../../support/commands.js";
import { eventually } from "../../support/eventually.ts";
import { runSysop } from "../../support/process.js";
import { scratchFolder } from "../../support/scratch.ts";
import { serveDesk } from "../../support/served-desk.ts";
import { uploadOf, visitorOf } from "../members/community.js";
import { approve, inSeconds, proposeAs, publish, serveNewsroom } from "./newsroom.js";

const SECRET = "zanzibar";

test("no word of a proposal reaches an outsider by any way out, until it is published", async () => {
  const { admin, guest, sam, sue, meg, out, newPage } = await serveNewsroom();
  const node = await newPage();
  const content = await uploadOf(sam, SECRET, `${SECRET}.txt`);
  const commands = [setBody(node, SECRET), download(`/News/${SECRET}`, { content })];
  const proposal = await sam.make({ type: "Propose", title: SECRET, commands });
  await sue.change(approve(proposal));
  const paths = [
    "/proposals",
    `/proposals/${proposal}`,
    "/events",
    "/audit",
    "/search?q=zanzi",
    "/exports?node=/News&format=json",
    "/me/notifications",
    "/me/export",
    "/nodes/%2FNews/children",
    `/nodes/${node}/content`,
  ].map((path) => `/api/v1${path}`);
  async function waysOut(who) {
    const found = [];
    for (const path of [...paths, "/site/News", `/site/?node=${node}`, `/proposal?id=${proposal}`]) {
      for (const address of [path, `${path}${path.includes("?") ? "&" : "?"}proposal=${proposal}`]) {
        const { text } = await visitorOf(who).open(address);
        if (text.includes(SECRET) || /Proposed|ProposalApproved/.test(text)) found.push(address);
      }
    }
    return found;
  }

  for (const who of [guest, meg, out]) expect(await waysOut(who)).toEqual([]);
  expect((await waysOut(sue)).length).toBeGreaterThan(6);
  expect(await admin.all("/search", { q: SECRET })).toEqual([]);
  await sue.change(publish(proposal));
  expect(await guest.get(`/nodes/%2FNews%2F${SECRET}/content`)).toBe(SECRET);
});

test("a schedule can be changed and cancelled, and fires once after downtime, with two processes", async () => {
  const { site, sam, sue } = await serveNewsroom();
  const [kept, cancelled] = [
    await proposeAs(sam, page("/News/Kept")),
    await proposeAs(sam, page("/News/Cancelled")),
  ];
  for (const proposal of [kept, cancelled])
    await sue.change(approve(proposal), publish(proposal, inSeconds(3600)));
  await sam.change({ type: "CancelSchedule", proposal: cancelled });
  const at = inSeconds(3);
  await sam.change(publish(kept, at));
  await site.stop();
  await eventually(() => new Date().toISOString() > at).toBe(true);

  const [one] = await Promise.all([0, 1].map(() => serveDesk({ stores: site.stores })));

  await eventually(() => one.admin.names("/News")).toEqual(["Kept"]);
  expect((await one.admin.events()).filter(({ type }) => type.endsWith("ProposalPublished"))).toHaveLength(1);
  expect((await one.admin.get(`/proposals/${cancelled}`)).state).toBe("approved");
});

test("a schedule whose maker has lost their rights publishes nothing, and the author is told", async () => {
  const { admin, sam, sue } = await serveNewsroom();
  const proposal = await proposeAs(sam, page("/News/Late"));
  await admin.change(approve(proposal));
  await sue.change(publish(proposal, inSeconds(3)));
  await admin.change(revoke("/News", "sue"));

  await eventually(async () => JSON.stringify(await sam.all("/me/notifications"))).toContain(
    "could not be published",
  );
  expect(await sam.names("/News")).toEqual([]);
});

test("a proposal and its upload survive a backup, and go with their author's erasure", async () => {
  const { site, admin, meg } = await serveNewsroom();
  const content = await uploadOf(meg, SECRET, "notes.txt");
  const proposal = await meg.make({
    type: "Propose",
    title: SECRET,
    commands: [download("/News/Notes", { content })],
  });
  const file = join(scratchFolder(), "site.backup");
  const stores = await emptyStores();
  await runSysop(site.stores, ["backup", file]);
  await runSysop(stores, ["restore", file]);
  const restored = await serveDesk({ stores });
  await restored.admin.change(approve(proposal), publish(proposal));
  expect(await restored.admin.get("/nodes/%2FNews%2FNotes/content")).toBe(SECRET);

  await admin.change({ type: "EraseAccount", account: "meg" });
  expect(JSON.stringify(await admin.get(`/proposals/${proposal}`))).not.toContain(SECRET);
  expect((await admin.get(`/proposals/${proposal}`)).state).toBe("withdrawn");
  expect((await runSysop(site.stores, ["verify"])).code).toBe(0);
});

test("a purge takes the copy of a page's text that its published proposal held", async () => {
  const { admin, sam, newPage } = await serveNewsroom();
  const node = await newPage();
  const proposal = await proposeAs(sam, setBody(node, SECRET));
  await admin.change(approve(proposal), publish(proposal));
  await admin.change(remove(node), purge(node));

  expect(JSON.stringify(await sam.get(`/proposals/${proposal}`))).not.toContain(SECRET);
});

test("one member keeps only so many proposals open", async () => {
  const { meg } = await serveNewsroom({ limits: { openProposals: 1 } });
  await proposeAs(meg, page("/News/One"));

  await expect(proposeAs(meg, page("/News/Two"))).rejects.toThrow("openProposals");
});
