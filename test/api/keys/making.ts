import { Session } from "../../support/session.js";

/** A session that uses a new key, with the key's id as `keyId`. */
export async function keyFor(maker, account, name = "A key") {
  const { id, key } = await maker.ok("POST", "/keys", { json: { account, name } });
  return Object.assign(new Session(maker.server, key), { keyId: id });
}

/** It follows an event that these tests never cause, so nothing is ever sent. */
export function quietWebhook(maker, json = {}) {
  return maker.ok("POST", "/webhooks", {
    json: { url: "http://127.0.0.1:9/", types: ["NodeLocked"], ...json },
  });
}

export const works = async (session) => (await session.outcomeOfGet("/me")) === "ok";
export const latest = async (reader, query) => (await reader.get("/audit", query)).items[0];
