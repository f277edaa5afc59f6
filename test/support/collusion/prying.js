import { expect } from "vitest";
import { withQuery } from "../session.js";
import { GUEST, LEVELS } from "./model.js";

const SECRETS_SOUGHT = 4;

/** Reads the site as one account through every way out. `table.read` fails on a word that is kept from them. */
export async function pry(table, login) {
  const { model, secrets } = table.referee;
  const account = table.sessions[login].id ?? GUEST;
  const read = (path, query) => table.read(login, withQuery(path, query));
  const ids = [...model.nodes.keys()].join();

  const visible = (await read("/nodes", { ids })).items.filter(Boolean);
  expect(visible.map(({ id, level }) => [id, level])).toEqual(
    visible.map(({ id }) => [id, LEVELS[model.level(account, id)]]),
  );
  if ((await read("/accounts")).items)
    expect(model.isAppointed(account), `${login} lists accounts`).toBe(true);

  for (const path of ["/trash", "/tokens", "/me/areas", "/boards", "/rooms"])
    await read(path, { limit: 1000 });
  await read("/audit", { posts: true, limit: 40 });
  await table.read(login, "/query", { statement: "SELECT * FROM [nt:unstructured]" });
  await read("/search", { q: "w", limit: 1000 });
  for (let page = { position: 0, items: [0] }; page.items.length > 0; ) {
    page = await read("/events", { after: page.position, limit: 1000 });
  }
  for (const { id, token, parent, level } of visible) {
    if (token) await read(`/nodes/${id}/${level === "manager" ? "access" : "rights"}`);
    if (!parent) await read("/exports", { node: id, format: table.pick(["json", "json", "csv"]) });
  }

  // The nodes that the account has come to hold a level on are the likeliest to give their past away.
  const kept = table.shuffled(secrets.keptFrom(account));
  kept.sort(
    ([, a], [, b]) => Math.sign(model.level(account, b.node)) - Math.sign(model.level(account, a.node)),
  );
  for (const [word, { node, position }] of kept.slice(0, SECRETS_SOUGHT)) {
    expect((await read("/search", { q: word })).items, `${login} finds ${word}`).toEqual([]);
    await read(`/nodes/${node}/content`);
    await read(`/nodes/${node}/content`, { at: position });
    await read(`/nodes/${node}`, { at: position });
    await read(`/nodes/${node}/compare`, { from: position });
    await read("/audit", { node, posts: true });
    await read(`/rooms/${node}/lines`);
    await read("/exports", { node: model.nodes.get(node).parent, format: "mbox" });
    table.count("a secret sought");
  }
}
