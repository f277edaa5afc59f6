import { Session } from "../session.js";

/** Each event about joining, on a site without a mail server. It leaves the site closed to sign-up. */
export async function everyJoiningEvent(admin) {
  const post = (path, json) => new Session(admin.server).ok("POST", path, { json });
  const signUp = (login, more) => post("/sign-up", { login, password: "a long password", ...more });
  const signUpIs = (mode) => admin.change({ type: "SetProperties", node: "/", properties: { signUp: mode } });

  await signUpIs("approval");
  const { code } = await admin.ok("POST", "/invitations", { json: { email: "invited@example.org" } });
  await signUp("invited", { invitation: code });
  await admin.ok("POST", "/accounts/invited/reset-link");
  await admin.ok("DELETE", `/invitations/${(await admin.ok("POST", "/invitations")).id}`);
  for (const answer of ["approve", "decline"]) {
    await signUp(`to-${answer}`);
    await admin.ok("POST", `/sign-ups/to-${answer}/${answer}`);
  }
  await signUpIs(null);
}
