import { once } from "node:events";
import { createServer } from "node:http";
import { beforeAll, describe, expect, test } from "vitest";
import {
  button,
  choose,
  chooseWho,
  dialog,
  eventually,
  field,
  noBrowser,
  visit,
} from "../support/browser.ts";
import { folder } from "../support/commands.js";
import { atEnd } from "../support/scratch.ts";
import { Session } from "../support/session.js";
import { PASSWORD, startSite } from "../support/site.ts";

async function submit(tab, action, fields = {}) {
  for (const [label, value] of Object.entries(fields)) await field(dialog(tab), label).fill(value);
  await button(dialog(tab), action).click();
}

describe.skipIf(noBrowser)("administration", () => {
  let site;

  beforeAll(async () => {
    site = await startSite({ args: ["--allow-private-webhooks"] });
  });

  test("an account is made, gets a level through a group, and is erased only once its login is typed", async () => {
    const tab = await visit(site.admin, "/admin");

    await button(tab, "New account").click();
    await submit(tab, "Create", { Login: "newcomer", Password: PASSWORD });
    await tab.getByRole("link", { name: "Groups" }).click();
    await button(tab, "New group").click();
    await submit(tab, "Create", { Name: "staff" });
    await button(tab, "Add a member to staff").click();
    await chooseWho(tab, "newcomer");
    await submit(tab, "Add");
    await tab.getByRole("link", { name: "Tokens" }).click();
    await button(tab, "Grant…").click();
    await chooseWho(tab, "staff");
    await field(tab, "Level").selectOption("host");
    await submit(tab, "Grant");
    const newcomer = await site.signIn("newcomer");
    await eventually(async () => (await newcomer.node("/")).level).toBe("host");

    await tab.getByRole("link", { name: "Accounts" }).click();
    await choose(tab, "Actions for newcomer", "Erase…");
    await dialog(tab).getByText("This cannot be undone.").waitFor();
    await submit(tab, "Erase for good");
    await dialog(tab).getByRole("alert").getByText("Type newcomer to confirm.").waitFor();
    await submit(tab, "Erase for good", { "Their login": "newcomer" });
    await tab.getByText("Erased", { exact: true }).waitFor();
    expect(await tab.getByRole("table").innerText()).not.toContain("newcomer");
  });

  test("a key is shown once, works, and stops when it is revoked", async () => {
    await site.member("robot");
    const tab = await visit(site.admin, "/admin/keys");

    await button(tab, "New key").click();
    await chooseWho(tab, "robot");
    await submit(tab, "Create", { Name: "Mirror" });
    const program = new Session(site, await dialog(tab).locator("code").innerText());
    expect((await program.get("/me")).login).toBe("robot");

    await button(tab, "Done").click();
    await button(tab, "Revoke Mirror").click();
    await submit(tab, "Revoke");
    await tab.getByText("No API keys").waitFor();
    expect(await program.outcomeOfGet("/me")).toBe("unauthenticated");
  });

  test("a webhook is made, paused, resumed and replayed, and its deliveries are listed", async () => {
    const received = [];
    const receiver = createServer(async (request, response) => {
      received.push(JSON.parse(Buffer.concat(await request.toArray())).data.name);
      response.end();
    });
    await once(receiver.listen(0, "127.0.0.1"), "listening");
    atEnd(() => receiver.close());
    const url = `http://127.0.0.1:${receiver.address().port}/`;
    const start = await site.admin.head();
    const tab = await visit(site.admin, "/admin/webhooks");

    await button(tab, "New webhook").click();
    await submit(tab, "Create", { Address: url, "Only these events": "NodeCreated" });
    await dialog(tab)
      .getByText(/^whsec_/)
      .waitFor();
    await button(tab, "Done").click();
    await choose(tab, `Actions for ${url}`, "Pause");
    await tab.getByText("Paused").waitFor();
    await site.admin.change(folder("/News"));
    await tab.getByRole("cell", { name: "1 event" }).waitFor();
    expect(received).toEqual([]);

    await choose(tab, `Actions for ${url}`, "Resume");
    await eventually(() => received).toEqual(["News"]);
    await tab.getByRole("cell", { name: "None" }).waitFor();
    await choose(tab, `Actions for ${url}`, "Replay…");
    await submit(tab, "Replay", { "After position": String(start) });
    await eventually(() => received).toEqual(["News", "News"]);
    await choose(tab, `Actions for ${url}`, "Delivery log");
    await eventually(() => dialog(tab).getByText("Delivered").count()).toBe(2);
  });

  test("a view is rebuilt, the site is verified with and without a true anchor, and a denial is on record", async () => {
    await (await site.member("meddler")).outcome(folder("/Mine"));
    const tab = await visit(site.admin, "/admin/views");

    const [answer] = await Promise.all([
      tab.waitForResponse("**/views/rebuild"),
      button(tab, "Rebuild search").click(),
    ]);
    expect([answer.status(), answer.request().postDataJSON()]).toEqual([202, { view: "search" }]);
    await tab.getByRole("row", { name: "search" }).getByText("Live").waitFor();

    await tab.getByRole("link", { name: "Proof" }).click();
    await button(tab, "Verify").click();
    await tab.getByText((await site.sysop("verify", "--json")).json.anchor).waitFor();
    await field(tab, "Anchor from an earlier check").fill(`${await site.admin.head()}:${"0".repeat(64)}`);
    await button(tab, "Verify").click();
    await tab.getByText("1 fault found.").waitFor();

    await tab.getByRole("link", { name: "Denials" }).click();
    await tab.getByRole("row", { name: /meddler.*CreateNode.*forbidden/ }).waitFor();
  });
});
