import { beforeEach, expect, test } from "vitest";
import { content, define, REFERENCEABLE, typed } from "../../content/repository.js";
import { copy, folders, makePrivate, move, purge, remove, restore, set } from "../../support/commands.js";
import { given, refused } from "../../support/given.ts";

let site;
let admin;

beforeEach(async () => {
  site = await given();
  ({ admin } = site);
});

/** A folder with `target`, and `source`, which refers to it. */
async function pair(area) {
  await admin.change(
    folders(area, `${area}/inner`),
    content(`${area}/inner/target`, REFERENCEABLE, { ref: "target" }),
    content(`${area}/source`, { to: typed("Reference", "$target") }),
  );
  return { target: `${area}/inner/target`, source: `${area}/source` };
}

test("a strong reference keeps its target, the folders above that, and its UUID", async () => {
  const { target, source } = await pair("/Strong");

  expect(await admin.decide(remove(target))).toEqual(refused("referenced", source));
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

test("both ends can go in one change, and the source comes back only with its target", async () => {
  const { target, source } = await pair("/Both");
  await admin.change(remove(target), remove(source));

  expect(await admin.outcome(restore(source))).toBe("target-deleted");
  await admin.change(restore(source), restore(target));
  expect(await admin.outcome(remove(target))).toBe("referenced");
  expect(await admin.outcome(remove(source), purge(source), remove(target))).toBe("ok");
});

test("a strong reference needs a target that is there, has a UUID and fits", async () => {
  await admin.change(
    content("/plain"),
    content("/other", REFERENCEABLE),
    define("Offer", [{ name: "file", type: "Reference", constraints: ["nt:file"] }]),
  );
  const problem = async (properties) => (await admin.decide(content("/source", properties))).detail;

  expect(await problem({ to: typed("Reference", "no-such-uuid") })).toContain("there is no such node");
  expect(await problem({ to: typed("Reference", "/plain") })).toContain("first needs mix:referenceable");
  expect(await problem({ "jcr:primaryType": "Offer", file: "/other" })).toContain("must meet nt:file");
});

test("no two live nodes share a UUID, and a copy gets its own", async () => {
  const id = await admin.make(content("/one", { ...REFERENCEABLE, "jcr:uuid": "same" }));
  const copied = await admin.make(copy(id, "/"));

  expect(admin.node(copied).properties["jcr:uuid"]).toMatch(/^[0-9a-f-]{36}$/);
  expect(await admin.outcome(set(copied, { "jcr:uuid": "same" }))).toBe("uuid-taken");
  await admin.change(remove(id), set(copied, { "jcr:uuid": "same" }));
  expect(await admin.outcome(restore(id))).toBe("uuid-taken");
});

test("a hidden referrer still holds its target, but is never named, and cannot be referred to", async () => {
  const { target, source } = await pair("/Mixed");
  await admin.change(
    content("/Mixed/classified", { ...REFERENCEABLE, to: typed("Reference", target) }),
    makePrivate("/Mixed/classified"),
  );
  const sysop = site.as("sysop");

  expect(await sysop.decide(remove(source), remove(target))).toMatchObject({
    code: "referenced",
    detail:
      "A strong reference from a node that you cannot open leads here. Remove it or make it weak first.",
  });
  const hidden = admin.node("/Mixed/classified").properties["jcr:uuid"];
  expect(await sysop.outcome(set(source, { to: typed("Reference", hidden) }))).toBe("invalid");
});
