import { describe, expect, test } from "vitest";
import { keyFor, quietWebhook, works } from "../api/keys/making.ts";
import { button, choose, dialog, eventually, noBrowser, seriousFaults, visit } from "../support/browser.ts";
import { folder } from "../support/commands.js";
import { PASSWORD, startSite } from "../support/site.ts";

describe.skipIf(noBrowser)("dismissing an administrator", () => {
  test("history shows who is behind a key, and the Disable dialog ends what they made", async () => {
    const site = await startSite({ args: ["--allow-private-webhooks"] });
    const ada = await site.member("ada", { "/": "super" });
    const key = await keyFor(ada, "admin", "Back door");
    await quietWebhook(key);
    await key.change(folder("/By key"), { type: "CreateAccount", login: "puppet", password: PASSWORD });

    const tab = await visit(site.admin, "/admin/keys");
    await tab.getByRole("cell", { name: "ada", exact: true }).waitFor();
    await button(tab, "Show changes made with Back door").click();
    await eventually(() => tab.getByText('with the key "Back door", made by ada').count()).toBe(2);

    await tab.goto("/admin/accounts");
    await choose(tab, "Actions for ada", "Disable…");
    await eventually(() => dialog(tab).getByRole("listitem").allInnerTexts()).toEqual([
      "The key “Back door”, with the rights of Administrator",
      "The webhook to 127.0.0.1:9, with the rights of Administrator",
    ]);
    expect(await dialog(tab).innerText()).toContain("They chose the password of puppet.");
    expect(await seriousFaults(tab)).toEqual([]);
    await button(dialog(tab), "Disable").click();

    await eventually(() => works(key)).toBe(false);
    expect(await site.admin.all("/webhooks")).toEqual([]);
  });
});
