import { beforeAll, expect, test } from "vitest";
import { content, define, propertiesOf, REFERENCEABLE, refusalOf, typed } from "../../content/repository.js";
import { copy, folder, makePrivate, move, purge, remove, restore, set } from "../../support/commands.js";
import { startSite } from "../../support/site.ts";

let site;
let admin;

beforeAll(async () => {
  site = await startSite();
  ({ admin } = site);
});

/** A folder with `target`, and `source`, which refers to it. */
async function pair(area, type = "Reference") {
  await admin.change(
    folder(area),
    folder(`${area}/inner`),
    content(`${area}/inner/target`, REFERENCEABLE, { ref: "target" }),
    content(`${area}/source`, { to: typed(type, "$target") }),
  );
  return { target: `${area}/inner/target`, source: `${area}/source` };
}

async function references(session, path) {
  return (await session.get(`/nodes/${(await session.node(path)).id}/queries/references`)).result;
}

test("a reference is kept as a UUID, and follows its target through a move", async () => {
  const { target, source } = await pair("/Follow");
  const uuid = (await propertiesOf(admin, target))["jcr:uuid"];
  await admin.change(move(target, "/Follow"));

  expect(uuid).toMatch(/^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/);
  expect((await propertiesOf(admin, source)).to).toEqual(typed("Reference", uuid));
  expect((await references(admin, source)).outgoing.map(({ node }) => node.path)).toEqual(["/Follow/target"]);
});

test("a strong reference keeps its target, the folders above that, and its UUID", async () => {
  const { target, source } = await pair("/Strong");

  expect(await refusalOf(admin, remove(target))).toEqual(["referenced", expect.stringContaining(source)]);
  expect(await admin.outcome(remove("/Strong/inner"))).toBe("referenced");
  expect(await admin.outcome(set(target, { "jcr:uuid": null }))).toBe("referenced");
  expect(await admin.outcome(set(source, { to: null }), remove(target))).toBe("ok");
});

test("a target deep in a large subtree is found too", async () => {
  const { source } = await pair("/Large");
  await admin.change(...Array.from({ length: 600 }, (_, n) => content(`/Large/inner/n${n}`)));

  expect(await admin.outcome(remove("/Large/inner"))).toBe("referenced");
  expect(await admin.outcome(move(source, "/Large/inner"), remove("/Large/inner"))).toBe("ok");
});

test("a weak reference does not, and then leads nowhere", async () => {
  const { target, source } = await pair("/Weak", "WeakReference");
  await admin.change(remove(target));

  expect((await references(admin, source)).outgoing).toMatchObject([{ strong: false, node: null }]);
});

test("both ends can go in one change, and the source comes back only with its target", async () => {
  const { target, source } = await pair("/Both");
  await admin.change(remove(target), remove(source));

  expect(await admin.outcome(restore(source))).toBe("target-deleted");
  expect(await admin.outcome(restore(source), restore(target))).toBe("ok");
  expect(await admin.outcome(remove(target))).toBe("referenced");
  expect(await admin.outcome(remove(source), purge(source), remove(target))).toBe("ok");
});

test("a strong reference needs a target that is there, has a UUID and fits", async () => {
  await admin.change(
    content("/plain"),
    content("/other", REFERENCEABLE),
    define("Offer", [{ name: "file", type: "Reference", constraints: ["nt:file"] }]),
  );
  const problem = async (properties) => (await refusalOf(admin, content("/source", properties)))[1];

  expect(await problem({ to: typed("Reference", "no-such-uuid") })).toContain("there is no such node");
  expect(await problem({ to: typed("Reference", "/plain") })).toContain("first needs mix:referenceable");
  expect(await problem({ "jcr:primaryType": "Offer", file: "/other" })).toContain("must meet nt:file");
});

test("no two live nodes share a UUID, and a copy gets its own", async () => {
  const id = await admin.make(content("/one", { ...REFERENCEABLE, "jcr:uuid": "same" }));
  const copied = await admin.make(copy(id, "/"));

  expect((await propertiesOf(admin, copied))["jcr:uuid"]).toMatch(/^[0-9a-f-]{36}$/);
  expect(await admin.outcome(set(copied, { "jcr:uuid": "same" }))).toBe("uuid-taken");
  await admin.change(remove(id), set(copied, { "jcr:uuid": "same" }));
  expect(await admin.outcome(restore(id))).toBe("uuid-taken");
});

test("a hidden referrer still holds its target, but is never named", async () => {
  const { target, source } = await pair("/Mixed");
  await admin.change(
    content("/Mixed/classified", { ...REFERENCEABLE, to: typed("Reference", target) }),
    makePrivate("/Mixed/classified"),
  );
  const sysop = await site.member("sysop", { "/Mixed": "sysop" });
  const referrers = async (session) =>
    (await references(session, target)).incoming.map(({ node }) => node.path);

  expect(await referrers(admin)).toEqual([source, "/Mixed/classified"]);
  expect(await referrers(sysop)).toEqual([source]);
  expect(await refusalOf(sysop, remove(source), remove(target))).toEqual([
    "referenced",
    "A strong reference from a node that you cannot open leads here. Remove it or make it weak first.",
  ]);

  const hidden = (await propertiesOf(admin, "/Mixed/classified"))["jcr:uuid"];
  expect(await sysop.outcome(set(source, { to: typed("Reference", hidden) }))).toBe("invalid");
});
