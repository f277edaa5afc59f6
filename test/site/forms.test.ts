import { beforeAll, expect, test } from "vitest";
import { serveDesk } from "../support/served-desk.ts";

let site;
beforeAll(async () => {
  site = await serveDesk();
  await site.member("ann");
});

const post = (path, fields, headers = {}) =>
  fetch(site.url + path, { method: "POST", body: new URLSearchParams(fields), headers, redirect: "manual" });
const signIn = (back, headers) =>
  post(
    "/sign-in",
    [
      ["login", "ann"],
      ["password", "a long password"],
      ["then", back],
    ],
    headers,
  );

test("a member signs in to a site that guests may not read, for the API too, and signs out", async () => {
  const answer = await signIn("/site/?q=x");
  const cookie = answer.headers.get("set-cookie").split(";")[0];
  const me = () => fetch(`${site.url}/api/v1/me`, { headers: { cookie } });

  expect([answer.status, answer.headers.get("location")]).toEqual([303, "/site/?q=x"]);
  await fetch(`${site.url}/sign-out`, { headers: { cookie } });
  expect((await me()).status).toBe(200);
  await post("/sign-out", {}, { cookie });
  expect((await me()).status).toBe(401);
});

test("a refused form says why, keeps what was typed but for passwords, and may not be cached", async () => {
  const answer = await post("/sign-in", { login: '"><b>ann', password: "not the password" });
  const text = await answer.text();

  expect([answer.status, answer.headers.get("cache-control")]).toEqual([403, "private, no-store"]);
  expect(text).toContain("The login or the password is wrong");
  expect(text).toContain('value="&quot;&gt;&lt;b&gt;ann"');
  expect(text).not.toContain("not the password");
});

test.each([{ "sec-fetch-site": "cross-site" }, { origin: "http://other.example" }, { origin: "null" }])(
  "a form from another site is refused: %o",
  async (headers) => {
    const answer = await signIn("/", headers);
    expect([answer.status, answer.headers.get("set-cookie")]).toEqual([403, null]);
  },
);

test.each(["//other.example", "/\\other.example", "/.//other.example", "https://other.example"])(
  "signing in never leads on to %s",
  async (back) => expect((await signIn(back)).headers.get("location")).toBe("/site/"),
);
