import { expect, test } from "vitest";
import { Client } from "../../../client/index.ts";
import { folder, remove, rename } from "../../support/commands.js";
import { eventually } from "../../support/eventually.ts";
import { runSysop } from "../../support/process.js";
import { startReceiver } from "../../support/receiver.ts";
import { atEnd } from "../../support/scratch.ts";
import { serveDesk } from "../../support/served-desk.ts";
import { startSite } from "../../support/site.ts";

const told = ({ type, data }) => `${type} ${data.name ?? data.to}`;

/** Follows /Toys with the client, while the server stops, the site changes, and the server comes back. */
async function heardAcrossRestart(...commands) {
  const site = await serveDesk();
  const { position } = await site.admin.change(folder("/Toys"));
  const heard = [];
  await new Promise((onBookmark) => {
    const following = new Client({ url: site.url, token: site.admin.token })
      .feed({ after: position, under: "/Toys", onBookmark })
      .subscribe({ next: (event) => heard.push(told(event)), error: ({ code }) => heard.push(code) });
    atEnd(() => following.unsubscribe());
  });
  await site.stop();
  const elsewhere = await serveDesk({ stores: site.stores });
  await elsewhere.admin.change(...commands);
  await serveDesk({ stores: site.stores, port: site.port });
  return heard;
}

test("the client's feed stays on a node that was renamed, though another has taken its path", async () => {
  const heard = await heardAcrossRestart(
    rename("/Toys", "Games"),
    ...["/Toys", "/Toys/Wrong", "/Games/Right"].map((path) => folder(path)),
  );

  await eventually(() => heard).toEqual(["NodeRenamed Games", "NodeCreated Right"]);
});

test("the client's feed hears that its node was deleted while it was away", async () => {
  const heard = await heardAcrossRestart(remove("/Toys"));

  await eventually(() => heard).toEqual(["NodeDeleted Toys"]);
});

test("the client's pages stay on their node too", async () => {
  const { admin, url } = await serveDesk();
  await admin.change(folder("/Toys"));
  const client = new Client({ url, token: admin.token });
  const { position } = await client.events({ under: "/Toys" });

  await admin.change(rename("/Toys", "Games"), folder("/Toys"));

  expect((await client.events({ after: position, under: "/Toys" })).items.map(told)).toEqual([
    "NodeRenamed Games",
  ]);
});

test("a bookmark opens no node that its holder may not follow", async () => {
  const site = await serveDesk();
  const member = await site.member("member");
  const hidden = await site.admin.make(folder("/Hidden"));
  await site.admin.change({ type: "SetToken", node: hidden, token: null, private: true }, remove(hidden));
  const { bookmark } = await member.get("/events", { bookmarks: true });

  expect(await member.outcomeOfGet("/events", { after: bookmark, under: hidden })).toBe("not-found");
});

test("--event-source is the source of every event, wherever it is given out", async () => {
  const source = "https://north.example";
  const site = await startSite({ args: ["--event-source", source, "--allow-private-webhooks"] });
  const { admin } = site;
  const receiver = await startReceiver();
  await admin.ok("POST", "/webhooks", { json: { url: receiver.url } });
  const member = await site.member("member", { "/": "sysop" });
  await eventually(() => receiver.accepted.length).toBeGreaterThan(0);

  const events = [
    ...(await member.events()),
    ...(await admin.get("/audit")).items[0].events,
    ...(await admin.ok("POST", "/changes", { json: { commands: [folder("/New")], dryRun: true } })).events,
    receiver.accepted[0].event,
  ];
  expect(events.map(({ type }) => type)).toContain("NodeEntered");
  expect(new Set(events.map((event) => event.source))).toEqual(new Set([source]));
  expect((await runSysop(site.stores, ["audit", "--event-source", "no uri"])).stderr).toContain(
    "must be a URI",
  );
});
