import { beforeAll, describe, expect, test } from "vitest";
import { content, define, propertiesOf, REFERENCEABLE, typed } from "../content/repository.js";
import {
  button,
  choose,
  dialog,
  eventually,
  explore,
  field,
  noBrowser,
  pick,
  seriousFaults,
  visit,
} from "../support/browser.ts";
import { folder, set } from "../support/commands.js";
import { startSite } from "../support/site.ts";

describe.skipIf(noBrowser)("the content repository in the web editor", () => {
  let admin;
  let sysop;

  beforeAll(async () => {
    const site = await startSite();
    ({ admin } = site);
    await admin.change(folder("/Shop"), folder("/Notes"));
    sysop = await site.member("shop-sysop", { "/Shop": "sysop", "/Notes": "sysop" });
  });

  test("an administrator defines a Product, and a sysop cannot create one without its price", async () => {
    const types = await visit(admin, "/admin/types");
    await button(types, "New type").click();
    await field(dialog(types), "Name").fill("Product");
    await button(dialog(types), "Add property").click();
    await field(dialog(types), "Property").fill("price");
    await field(dialog(types), "Type").selectOption("Decimal");
    await field(dialog(types), "Mandatory").check();
    expect(await seriousFaults(types)).toEqual([]);
    await button(dialog(types), "Save").click();
    await types.getByRole("table", { name: "Defined types" }).getByText("price (mandatory)").waitFor();

    const tab = await explore(sysop, "/Shop");
    await choose(tab, "New", "Content repository", "Product");
    await field(dialog(tab), "Name").fill("Modem");
    await button(dialog(tab), "Create").click();
    await dialog(tab).getByText("price is required.").waitFor();
    await field(dialog(tab), "price").fill("cheap");
    await button(dialog(tab), "Create").click();
    await dialog(tab).getByText("must be a number").waitFor();
    expect(await sysop.names("/Shop")).toEqual([]);

    await field(dialog(tab), "price").fill("19.90");
    await button(dialog(tab), "Create").click();
    await eventually(() => sysop.names("/Shop")).toEqual(["Modem"]);
    expect(await propertiesOf(sysop, "/Shop/Modem")).toEqual({
      "jcr:primaryType": "Product",
      price: typed("Decimal", "19.90"),
    });
  });

  test("the generated sheet shows a typed value as text, and saves it exactly", async () => {
    await admin.change(
      define("Bill", [{ name: "sum", type: "Decimal", label: "Sum" }]),
      content("/Notes/May", { "jcr:primaryType": "Bill", sum: "1.10" }),
    );
    const tab = await explore(sysop, "/Notes/May");
    await button(tab, "Properties").click();
    await dialog(tab).getByRole("tab", { name: "Bill" }).click();
    expect(await field(dialog(tab), "Sum").inputValue()).toBe("1.10");

    await field(dialog(tab), "Sum").fill("12345678901234567890.10");
    await button(dialog(tab), "OK").click();
    await eventually(async () => (await propertiesOf(sysop, "/Notes/May")).sum).toEqual(
      typed("Decimal", "12345678901234567890.10"),
    );
  });

  test("the view edits properties as text, and lists what refers to the node", async () => {
    await admin.change(
      content("/Notes/target", { ...REFERENCEABLE, old: "<img src=x onerror=alert(1)>" }),
      content("/Notes/source", { to: typed("Reference", "/Notes/target") }),
    );
    const tab = await explore(sysop, "/Notes/target");
    const table = tab.getByRole("table", { name: "Properties" });
    await table.getByText("<img src=x onerror=alert(1)>").waitFor();
    await tab
      .getByRole("table", { name: "Referred to by" })
      .getByRole("link", { name: "/Notes/source" })
      .waitFor();
    expect(await seriousFaults(tab)).toEqual([]);

    await button(tab, "Add property").click();
    await field(dialog(tab), "Name").fill("manual");
    await field(dialog(tab), "Type").selectOption("Binary");
    await field(dialog(tab), "File").setInputFiles({
      name: "a.txt",
      mimeType: "text/plain",
      buffer: Buffer.from("abc"),
    });
    await button(dialog(tab), "Save").click();
    await table.getByRole("link", { name: "Download (3 bytes)" }).waitFor();

    await button(tab, "Actions for old").click();
    await pick(tab, "Edit…");
    await field(dialog(tab), "Type").selectOption("Long");
    await field(dialog(tab), "Value").fill("42");
    await button(dialog(tab), "Save").click();
    await eventually(async () => (await propertiesOf(sysop, "/Notes/target")).old).toBe(42);

    await button(tab, "Actions for jcr:mixinTypes").click();
    await pick(tab, "Edit…");
    await button(dialog(tab), "Add value").click();
    await field(dialog(tab), "Value 2").fill("mix:title");
    await button(dialog(tab), "Save").click();
    await tab.locator(".badge", { hasText: "mix:title" }).waitFor();
  });

  test("in the past, the view shows the properties as they were, and offers no editing", async () => {
    const id = await admin.make(content("/Notes/paint", { shade: "ochre" }));
    const at = await admin.head();
    await admin.change(set(id, { shade: "umber" }));

    const tab = await visit(sysop, `/n/${id}?at=${at}`);

    const cells = tab.getByRole("table", { name: "Properties" }).getByRole("cell");
    await eventually(() => cells.allTextContents()).toEqual(["shade", "String", "ochre"]);
    expect(await button(tab, "Add property").count()).toBe(0);
  });

  test("the query page points at a syntax error, and its rows lead to their nodes", async () => {
    await admin.change(content("/Notes/found", { colour: "teal" }));
    const tab = await visit(sysop, "/query");
    const box = field(tab, "JCR-SQL2 statement");
    await box.fill("SELECT * FORM [nt:base]");
    await button(tab, "Run").click();
    await tab.getByText("At column 10: expected FROM").waitFor();
    expect(await box.evaluate((element) => element.selectionStart)).toBe(9);

    await box.fill("SELECT colour FROM [nt:base] WHERE colour = 'teal'");
    await box.press("Control+Enter");
    await eventually(() =>
      tab.getByRole("table", { name: "Results" }).getByRole("cell").allTextContents(),
    ).toEqual(["/Notes/found", "teal"]);
    expect(await seriousFaults(tab)).toEqual([]);
    await tab.getByRole("link", { name: "/Notes/found" }).click();
    await tab.getByRole("heading", { level: 1, name: "found" }).waitFor();
  });
});
