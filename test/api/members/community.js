import { serveDesk } from "../../support/served-desk.ts";
import { Session } from "../../support/session.js";
import { Visitor } from "../../support/visitor.js";

/** A served site with the boards /Open and /Inner, and the room /Lobby. Of its members, only ann may open /Inner. */
export async function serveCommunity(settings) {
  const site = await serveDesk(settings);
  const [ann, bob, cat] = [await site.member("ann"), await site.member("bob"), await site.member("cat")];
  const create = (kind, name) => site.admin.make({ type: "CreateNode", parent: "/", kind, name });
  const [open, inner, lobby] = [
    await create("board", "Open"),
    await create("board", "Inner"),
    await create("room", "Lobby"),
  ];
  await site.admin.change(
    { type: "Grant", node: "/", group: "everyone", level: "observer" },
    { type: "Delegate", node: inner, account: "ann", level: "user", private: true },
  );
  return { site, admin: site.admin, guest: new Session(site), ann, bob, cat, open, inner, lobby };
}

export function write(who, board, body, more) {
  return who.make({ type: "PostMessage", board, subject: "A subject", body, format: "markdown", ...more });
}

/** A browser without scripts, signed in as a session is. */
export function visitorOf(session) {
  const visitor = new Visitor(session.server);
  if (session.token) visitor.cookies.set("sysop_sign_in", session.token);
  return visitor;
}

export async function notesOf(who) {
  return (await who.all("/me/notifications")).map(({ type, node }) => `${type} ${node}`);
}

export async function uploadOf(who, body, name, type = "application/octet-stream") {
  return (await who.ok("POST", `/content?name=${name}`, { body, headers: { "Content-Type": type } })).id;
}
