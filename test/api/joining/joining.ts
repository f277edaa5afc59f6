import { everyRecord } from "../../../commands/ports/vault.ts";
import { eventually } from "../../support/eventually.ts";
import { serveDesk } from "../../support/served-desk.ts";
import { Session } from "../../support/session.js";

export const PASSWORD = "a long password";
export const PUBLIC_URL = "https://forum.example";

export const signUpIs = (signUp) => ({ type: "SetProperties", node: "/", properties: { signUp } });

/** A site in this process that sends its mail to `box`, if there is one. */
export async function serveJoining(box, { limits, stores } = {}) {
  const server = { smtp: box?.url, publicUrl: PUBLIC_URL };
  const site = await serveDesk({ stores, limits: { signUpsPerHour: 1000, ...limits }, server });
  site.post = (path, json, headers) => new Session(site).send("POST", path, { json, headers });
  site.signUp = (login, more) => site.post("/sign-up", { login, password: PASSWORD, ...more });
  site.signsIn = async (login, password = PASSWORD) =>
    (await site.post("/login", { login, password })).status === 200;
  site.invite = (json = {}, who = site.admin) => who.ok("POST", "/invitations", { json });
  /** A member with the checked address LOGIN@example.org. */
  site.join = async (login) => {
    const email = `${login}@example.org`;
    await site.admin.change(signUpIs("open"));
    await site.signUp(login, { email });
    await site.post("/email/confirm", { code: (await box.take(email)).code });
    return site.as(login);
  };
  site.resetCode = async (email) => {
    await site.post("/password-resets", { email });
    return (await box.take(email)).code;
  };
  site.queueEmptied = () => eventually(() => everyRecord(site.desk.vault.records, "mail-queue")).toEqual([]);
  site.latest = async () => (await site.admin.get("/audit", { limit: 1 })).items[0];
  return site;
}

export async function recordsOf({ desk: { vault } }) {
  const shelves = await vault.records.shelves();
  return JSON.stringify(await Promise.all(shelves.map((shelf) => everyRecord(vault.records, shelf))));
}

export async function contentOf({ desk: { vault } }) {
  const ids = (await vault.list({ limit: 1000 })).map(({ id }) => id);
  return [...(await vault.texts(ids)).values()].join("\n");
}

export async function logOf({ desk }) {
  return JSON.stringify((await desk.replica.batchAfter(0)).events);
}
