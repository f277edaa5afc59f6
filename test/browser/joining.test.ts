import { beforeAll, describe, expect, test } from "vitest";
import { button, dialog, eventually, field, noBrowser, seriousFaults, visit } from "../support/browser.ts";
import { startMailbox } from "../support/mailbox.ts";
import { ADMIN_PASSWORD } from "../support/process.js";
import { PASSWORD, startSite } from "../support/site.ts";

const PLAIN_PHONE = { javaScriptEnabled: false, viewport: { width: 390, height: 800 } };

describe.skipIf(noBrowser)("joining in a browser", () => {
  let box;
  let site;
  beforeAll(async () => {
    box = await startMailbox();
    site = await startSite({ args: ["--smtp", box.url] });
  });

  const heading = (tab) => tab.getByRole("heading", { level: 1 }).textContent();
  const follow = (tab, name) => tab.getByRole("link", { name, exact: true }).last().click();
  async function send(tab, action, values = {}) {
    for (const [name, value] of Object.entries(values))
      await tab.locator(`main [name=${name}]`).first().fill(value);
    await button(tab.getByRole("main"), action).click();
  }
  const isSignedIn = (tab) => tab.getByRole("link", { name: "Sign out" }).first().waitFor();
  async function chooseMode(mode) {
    const editor = await visit(site.admin, "/admin/sign-ups");
    await field(editor, "Who may join").selectOption(mode);
    await button(editor, "Save").click();
    await editor.getByText("Saved who may join.").waitFor();
    return editor;
  }

  test("the owner of an empty site is led from its name to its address", async () => {
    await (await visit(site.admin, "/")).getByRole("link", { name: "Set up your site" }).waitFor();
    const tab = await visit(site.guest, "/site/");
    await follow(tab, "Set it up");
    await send(tab, "Sign in", { login: "admin", password: ADMIN_PASSWORD });
    await tab.getByLabel("Everybody").check();
    await send(tab, "Set up the site", { siteName: "Chess Club", name: ".." });
    await tab.getByRole("alert").getByText("cannot be a name").waitFor();
    expect(await seriousFaults(tab)).toEqual([]);
    await send(tab, "Set up the site", { name: "Openings" });

    await follow(tab, `${site.url}/site/`);
    expect([await heading(tab), await site.guest.names("/")]).toEqual(["Chess Club", ["Openings"]]);
  });

  test("a stranger joins by a mailed invitation, without scripts", async () => {
    const editor = await visit(site.admin, "/admin/invitations");
    await button(editor, "Invite").click();
    await field(dialog(editor), "E-mail address").fill("ann@example.org");
    await button(dialog(editor), "Make the invitation").click();
    const { url } = await box.take("ann@example.org");

    const tab = await visit(site.guest, url, PLAIN_PHONE);
    await send(tab, "Sign up", { login: "ann", password: PASSWORD });

    await isSignedIn(tab);
    await tab.goto(url);
    await tab.getByText("This invitation has been used").waitFor();
  });

  test("a stranger joins by approval", async () => {
    const editor = await chooseMode("approval");
    const tab = await visit(site.guest, "/site/", PLAIN_PHONE);
    await follow(tab, "Sign up");
    await send(tab, "Sign up", { login: "bob", password: PASSWORD });
    await eventually(() => heading(tab)).toBe("Your account waits for approval");

    await editor.bringToFront();
    await button(editor, "Approve bob").click();
    await editor.getByText("Nobody is waiting").waitFor();

    await follow(tab, "Sign in");
    await send(tab, "Sign in", { login: "bob", password: PASSWORD });
    await isSignedIn(tab);
  });

  test("a stranger joins an open site, confirms their address, loses their password and resets it", async () => {
    await chooseMode("open");
    const tab = await visit(site.guest, "/sign-up", PLAIN_PHONE);
    await send(tab, "Sign up", { login: "ANN", email: "cy@example.org", password: PASSWORD });
    await tab.getByRole("alert").getByText("in use").waitFor();
    await send(tab, "Sign up", { login: "cy", password: PASSWORD });
    await tab.goto((await box.take("cy@example.org")).url);
    await send(tab, "Confirm");
    await follow(tab, "Sign in");

    await follow(tab, "Lost your password?");
    await send(tab, "Send me a link", { email: "cy@example.org" });
    const { url } = await box.take("cy@example.org");
    await tab.goto(url);
    await send(tab, "Set the password", { password: "quite another password" });
    await follow(tab, "Sign in");
    await send(tab, "Sign in", { login: "cy", password: "quite another password" });

    await isSignedIn(tab);
    await tab.goto(url);
    await follow(tab, "Get a new link");
    await eventually(() => heading(tab)).toBe("Lost your password?");
  });

  test("the editor sends a test mail, and shows what the mail server answers", async () => {
    box.refusals.set("gone@example.org", 550);
    const editor = await visit(site.admin, "/admin/mail");
    for (const to of ["owner@example.org", "gone@example.org"]) {
      await field(editor, "Send a test mail to").fill(to);
      await button(editor, "Send").click();
      await editor
        .getByText(to.startsWith("gone") ? "did not take the mail: 550" : "has taken the mail")
        .waitFor();
    }
    expect((await box.take("owner@example.org")).subject).toBe("Chess Club: test mail");
  });
});
