import { readFile } from "node:fs/promises";
import { TOTP } from "otpauth";
import { beforeAll, describe, expect, test } from "vitest";
import { button, field, noBrowser, seriousFaults, visit } from "../support/browser.ts";
import { set } from "../support/commands.js";
import { startProvider } from "../support/openid-provider.js";
import { startSite } from "../support/site.ts";

describe.skipIf(noBrowser)("a member's own account in a browser", () => {
  let provider;
  let site;
  beforeAll(async () => {
    provider = await startProvider();
    const { oidcIssuer, oidcClientId, oidcClientSecret } = provider.settings;
    const args = ["--oidc-issuer", oidcIssuer, "--oidc-client-id", oidcClientId];
    site = await startSite({ args, env: { SYSOP_OIDC_CLIENT_SECRET: oidcClientSecret } });
    provider.serve(site.url);
    await site.admin.change(set("/", { signUp: "open" }));
  });

  test("a stranger joins by single sign-on, turns on a second factor, downloads their data and erases themselves", async () => {
    provider.person = { sub: "1", preferred_username: "newcomer", name: "A Newcomer" };
    const phone = { viewport: { width: 390, height: 800 }, alsoOrigin: provider.settings.oidcIssuer };
    const tab = await visit(site.guest, "/sign-up", phone);
    const follow = (name) => tab.getByRole("link", { name }).first().click();
    const press = (name) => button(tab.getByRole("main"), name).click();

    await follow("Continue with 127.0.0.1");
    await press("Sign up");
    await follow("A Newcomer");
    await follow("Second factor");
    expect(await seriousFaults(tab)).toEqual([]);
    const secret = (await tab.locator(".key").textContent()).replaceAll(" ", "");
    await field(tab, "Code").fill(new TOTP({ secret }).generate());
    await press("Turn on");
    const recovery = await tab.locator(".codes code").first().textContent();

    await follow("Sign out");
    await press("Sign out");
    await tab.goto("/sign-in?then=/account/data");
    await follow("Continue with 127.0.0.1");
    await field(tab, "Code").fill(recovery);
    await press("Sign in");

    const [download] = await Promise.all([tab.waitForEvent("download"), follow("Download your data")]);
    expect(JSON.parse(await readFile(await download.path(), "utf8")).account).toMatchObject({
      login: "newcomer",
      hasSecondFactor: true,
    });
    await follow("erase your account");
    await tab.getByLabel("I understand").check();
    expect(await seriousFaults(tab)).toEqual([]);
    await press("Erase my account");
    await tab.getByRole("heading", { name: "Your account has been erased" }).waitFor();
    expect((await site.admin.all("/accounts")).at(-1)).toMatchObject({ status: "erased", login: null });
  });

  test("a wrong issuer gets one clear line", async () => {
    const { code, stderr } = await site.sysop(
      "serve",
      "--oidc-issuer",
      "http://id.example",
      "--oidc-client-id",
      "site",
    );

    expect([code, stderr.trim()]).toEqual([
      2,
      expect.stringMatching(/^[^\n]*must be an https:\/\/ address[^\n]*$/),
    ]);
  });
});
