import { expect, test } from "vitest";
import { NAMESPACES_SLOT } from "../../../editors/content/model/properties.ts";
import { content, REFERENCEABLE, typed } from "../../content/repository.js";
import { makePrivate } from "../../support/commands.js";
import { given, refused } from "../../support/given.ts";

const imported = (fields) => ({ type: "ImportContent", parent: "/", name: "new", properties: {}, ...fields });

test.each([
  [imported({ node: "/old" }), "invalid", 'either "node" or "parent"'],
  [imported({ parent: undefined, node: "/" }), "not-found", "no such content node"],
  [imported({ binaries: { [NAMESPACES_SLOT]: "AA==" } }), "invalid", "not the slot of a Binary"],
  [imported({ binaries: { "image[1]": "AAECAwQF" } }), "too-large", "uploadBytes"],
  [imported({ properties: { "jcr:primaryType": "mix:title" } }), "invalid", "which is a mixin"],
])("%j is refused", async (command, code, why) => {
  const site = await given(content("/old"));
  site.limits.uploadBytes = 5;

  expect(await site.admin.decide(command)).toEqual(refused(code, why));
});

test("importing content needs a sysop", async () => {
  const site = await given();

  expect(await site.as("host").outcome(imported())).toBe("forbidden");
  expect(await site.as("sysop").outcome(imported())).toBe("ok");
});

test("an import cannot pin a node that the caller may not open", async () => {
  const site = await given(
    content("/secret", { ...REFERENCEABLE, "jcr:uuid": "u1" }),
    makePrivate("/secret"),
  );
  const command = imported({ properties: { to: typed("Reference", "u1") } });

  expect(await site.as("sysop").decide(command)).toEqual(refused("invalid", "that you cannot open"));
  expect(await site.admin.outcome(command)).toBe("ok");
});
