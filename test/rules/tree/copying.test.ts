import { expect, test } from "vitest";
import { board, copy, delegate, folder, folders, link, post } from "../../support/commands.js";
import { given, refused } from "../../support/given.ts";

test("a copy has new ids, keeps private marks, turns inner links inward, and leaves messages and go words", async () => {
  const site = await given(
    folder("/Source", { properties: { goWord: "source", description: "Kept" } }),
    board("/Source/Family", { dataSet: 2 }),
    post("/Source/Family", "Hello"),
    link("/Source/Family", "/Source", { name: "Shortcut", before: "/Source/Family" }),
  );
  const { admin } = site;

  await admin.change(copy("/Source", "/", { name: "Copy" }));

  const [original, family] = [admin.node("/Source/Family"), admin.node("/Copy/Family")];
  expect([admin.names("/Copy"), admin.names(family.id)]).toEqual([["Shortcut", "Family"], []]);
  expect(family).toMatchObject({ id: expect.stringMatching(/^2-2-/), private: true, token: original.token });
  expect(family.id).not.toBe(original.id);
  expect(admin.node("/Copy/Shortcut").target).toBe(family.id);
  expect(admin.node("/Copy").properties).toEqual({ description: "Kept" });
  expect(site.as("user").node("/Copy/Family")).toBeUndefined();
});

test("neither the root nor a message can be copied", async () => {
  const { admin } = await given(folder("/A"), board("/Talk"));
  const message = await admin.make(post("/Talk", "Hello"));

  expect(await admin.outcome(copy("/", "/A"))).toBe("not-copyable");
  expect(await admin.outcome(copy(message, "/Talk"))).toBe("not-copyable");
});

test("a copy of more nodes than a change may hold is refused as one change", async () => {
  const site = await given(folders("/Big", "/Big/A", "/Big/B"));
  site.limits.changeEvents = 2;

  expect(await site.admin.decide(copy("/Big", "/", { name: "Bigger" }))).toEqual(
    refused("too-large", "copies too many nodes"),
  );
});

test("copying a node that carries a token needs a manager of it", async () => {
  const site = await given(folders("/A", "/B"), delegate("/A", "host", "sysop"));

  expect(await site.as("sysop").decide(copy("/A", "/B"))).toEqual(
    refused("forbidden", "A copy keeps tokens"),
  );
  expect(await site.as("manager").outcome(copy("/A", "/B"))).toBe("ok");
});

test("what the caller may see but not open can be neither copied nor linked to", async () => {
  const site = await given(
    folders("/Mine", "/Sealed", "/Open"),
    link("/Open", "/Mine"),
    delegate("/Sealed", "sysop", "viewer", { private: true }),
  );
  const sysop = site.as("sysop");

  expect(await sysop.decide(copy("/Sealed", "/Mine"))).toEqual(refused("forbidden", "Copying this"));
  for (const command of [
    link("/Sealed", "/Mine"),
    copy("/Mine/Open", "/Mine", { name: "Other", target: "/Sealed" }),
  ]) {
    expect(await sysop.decide(command)).toEqual(refused("forbidden", "Linking to this"));
  }
});
