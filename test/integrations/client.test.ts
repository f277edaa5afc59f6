import { beforeAll, expect, test } from "vitest";
import { Client, SysopError } from "../../client/index.ts";
import { folder, page, set } from "../support/commands.js";
import { eventually } from "../support/eventually.ts";
import { ADMIN_PASSWORD } from "../support/process.js";
import { startSite } from "../support/site.ts";

let site;
let client;

beforeAll(async () => {
  site = await startSite({ args: ["--limit", "defaultPageSize=3"] });
  client = new Client({ url: site.url });
  await client.login("admin", ADMIN_PASSWORD);
});

test("a list is iterated across its pages, and a refusal is an error with its code", async () => {
  await client.change([folder("/List"), ...[..."abcdefg"].map((name) => folder(`/List/${name}`))]);

  const names = [];
  for await (const node of client.children("/List")) names.push(node.name);

  expect(names).toEqual([..."abcdefg"]);
  const error = await client.change(folder("/List")).catch((thrown) => thrown);
  expect([error instanceof SysopError, error.code, error.status]).toEqual([true, "name-taken", 409]);
});

test("a change whose answer is lost is sent again, and applied once", async () => {
  let lost = 0;
  const lossy = async (...request) => {
    const response = await fetch(...request);
    if (request[1].method === "POST" && lost++ < 2) throw new TypeError("the connection was lost");
    return response;
  };

  const { results } = await new Client({ url: site.url, token: site.admin.token, fetch: lossy }).change(
    folder("/Once"),
  );

  expect([lost, results]).toEqual([3, [{ id: (await client.node("/Once")).id }]]);
});

test("a client reads its own writes, also from another server", async () => {
  const other = await startSite({ stores: site.stores });
  const balanced = (url, request) =>
    fetch(request.method === "GET" ? url.replace(site.url, other.url) : url, request);
  const roaming = new Client({ url: site.url, token: site.admin.token, fetch: balanced, retries: 0 });

  for (let index = 0; index < 20; index += 1) {
    await roaming.change(set("/Once", { description: `Take ${index}` }));
    expect((await roaming.node("/Once")).properties.description).toBe(`Take ${index}`);
  }
  await other.stop();
});

test("the feed resumes by itself after a crash, and errors once it is refused", async () => {
  const [names, connections, errors] = [[], [], []];
  const member = await site.member("member");
  const feed = new Client({ url: site.url, token: member.token }).feed({
    after: await site.admin.head(),
    onConnection: (up) => connections.push(up),
  });
  feed.subscribe({ next: ({ data }) => names.push(data.name), error: ({ code }) => errors.push(code) });
  await client.change(folder("/Before"));
  await eventually(() => names).toEqual(["Before"]);

  await site.restart({ signal: "SIGKILL" });
  await client.change(folder("/After"));

  await eventually(() => names).toEqual(["Before", "After"]);
  expect([connections[0], connections[1], connections.at(-1)]).toEqual([true, false, true]);
  await member.ok("POST", "/logout");
  await eventually(() => errors).toEqual(["unauthenticated"]);
});

test("a unit of work has one object a node, and flushes just the differences as one change", async () => {
  await client.change([
    folder("/Work"),
    page("/Work/Old", { properties: { description: "Old", category: "Gone", language: "en" } }),
    page("/Work/Spare"),
    page("/Work/Still"),
  ]);
  const work = client.unitOfWork();
  const top = await work.load("/Work");
  const [old, spare] = await work.children(top);
  expect(await work.load("/Work/Old")).toBe(old);

  old.name = "New";
  old.properties.description = "New";
  delete old.properties.category;
  const shelf = work.create(top, { kind: "folder", name: "Shelf" });
  const note = work.create(shelf, { kind: "page", name: "Note", body: "Text" });
  work.move(old, shelf, { before: note });
  work.remove(spare);
  const scrapped = work.create(top, { kind: "folder", name: "Scrapped" });
  work.create(scrapped, { kind: "page", name: "With it" });
  work.remove(scrapped);
  expect(await site.admin.names("/Work")).toEqual(["Old", "Spare", "Still"]);
  expect(work.pending().map(({ type }) => type)).toEqual([
    "RenameNode",
    "SetProperties",
    "CreateNode",
    "CreateNode",
    "MoveNode",
    "DeleteNode",
  ]);
  expect(work.pending()[1].properties).toEqual({ description: "New", category: null });

  const { change, position } = await work.flush({ reason: "Tidy up" });

  expect(position - Number(change)).toBe(5);
  expect((await site.admin.walk("/Work")).map(({ path }) => path)).toEqual([
    "/Work/Still",
    "/Work/Shelf",
    "/Work/Shelf/New",
    "/Work/Shelf/Note",
  ]);
  expect([await work.load("/Work/Shelf/Note"), await work.flush()]).toEqual([note, null]);
});

test("a flush that meets somebody else's edit of the same property keeps the local edits", async () => {
  const work = client.unitOfWork();
  const node = await work.load("/Work/Still");
  Object.assign(node.properties, { description: "Mine", category: "Mine" });
  await site.admin.change(set("/Work/Still", { description: "Theirs" }));

  await expect(work.flush()).rejects.toMatchObject({ code: "conflict" });
  delete node.properties.description;
  await work.flush();

  expect((await client.node("/Work/Still")).properties).toEqual({ description: "Theirs", category: "Mine" });
});
