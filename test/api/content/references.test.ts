import { beforeAll, expect, test } from "vitest";
import { content, propertiesOf, REFERENCEABLE, typed } from "../../content/repository.js";
import { folder, makePrivate, move, remove } from "../../support/commands.js";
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

test("a weak reference lets its target go, and then leads nowhere", async () => {
  const { target, source } = await pair("/Weak", "WeakReference");
  await admin.change(remove(target));

  expect((await references(admin, source)).outgoing).toMatchObject([{ strong: false, node: null }]);
});

test("a hidden referrer is not listed", async () => {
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
});
