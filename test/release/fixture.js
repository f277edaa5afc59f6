import { fileURLToPath } from "node:url";

export const FIXTURES = fileURLToPath(new URL("../fixtures", import.meta.url));
export const WORDS_OF_FORMAT_1 = `${FIXTURES}/words-of-format-1.backup`;
export const MEMBER_PASSWORD = "the member's password";

/** What a site made by `makeEveryEvent` tells its administrator. Later versions may add fields, and no more. */
export async function answersOf(admin) {
  const nodes = await admin.walk();
  const withBodies = nodes.filter(({ content }) => content?.body);
  const lists = [
    "/trash",
    "/accounts",
    "/groups",
    "/tokens",
    "/keys",
    "/webhooks",
    "/rooms/%2FClub%2FLobby/lines",
  ];
  return {
    nodes,
    past: await admin.walk("root", { at: 25 }),
    events: await admin.events(),
    bodies: await Promise.all(withBodies.map(({ id }) => admin.get(`/nodes/${id}/content`))),
    found: await admin.all("/search", { q: "hello" }),
    lists: await Promise.all(lists.map((path) => admin.all(path))),
  };
}

/** What the vault's records tell a member. */
export function ownAnswersOf(member) {
  return Promise.all(
    ["/me/follows", "/me/notifications", "/me/cases", "/latest"].map((path) => member.all(path)),
  );
}
