import { beforeAll, expect, test } from "vitest";
import {
  board,
  download,
  folder,
  link,
  makePrivate,
  page,
  post,
  remove,
  room,
  say,
  set,
} from "../support/commands.js";
import { startReceiver } from "../support/receiver.ts";
import { withQuery } from "../support/session.js";
import { startSite } from "../support/site.ts";

const MARKER = "zanzibar";

let site;
let outsider;
let hidden;
let others;
let description;

beforeAll(async () => {
  site = await startSite({ args: ["--allow-private-webhooks"] });
  const { admin } = site;
  const upload = await admin.ok("POST", `/content?name=${MARKER}.txt`, { body: MARKER });
  const about = { properties: { description: MARKER } };
  await admin.change(folder("/Open"), { type: "Grant", node: "/", group: "everyone", level: "observer" });
  outsider = await site.member("outsider", { "/Open": "sysop" });
  const { results } = await admin.change(
    folder("/Open/Private"),
    makePrivate("/Open/Private"),
    set("/Open/Private", { description: MARKER, goWord: "secret" }),
    board(`/Open/Private/${MARKER} board`, { ...about, ref: "board" }),
    post("$board", MARKER, MARKER),
    room(`/Open/Private/${MARKER} room`, { ...about, ref: "room" }),
    say("$room", MARKER),
    page(`/Open/Private/${MARKER} page`, { body: MARKER }),
    download(`/Open/Private/${MARKER} file`, { content: upload.id }),
    folder(`/Open/Private/${MARKER} trash`, { ref: "trash" }),
    remove("$trash"),
    link("$board", "/Open"),
  );
  hidden = results.map(({ id }) => id).filter((id) => typeof id === "string");

  const { job } = await admin.ok("POST", "/imports?into=/Open/Private&format=areas", {
    body: `${MARKER}.area ${MARKER}\n`,
  });
  await admin.finished(job);
  const key = await admin.ok("POST", "/keys", { json: { account: "admin", name: MARKER } });
  const hook = await admin.ok("POST", "/webhooks", {
    json: { url: `${(await startReceiver()).url}/${MARKER}` },
  });
  others = { job, key: key.id, webhook: hook.id, upload: upload.id };
  description = await site.guest.get("/openapi.json");
});

/** Requests for one operation that aim it at everything hidden, in every place where it takes a node. */
function* requestsFor(path, method, { parameters, requestBody }) {
  const names = parameters.map(({ name }) => name);
  const open = ["root", "/Open", ...hidden];
  const ids =
    { jobs: [others.job], keys: [others.key], webhooks: [others.webhook] }[path.split("/")[1]] ?? open;
  const variants = [
    {},
    ...["under", "node", "into", "path", "ids"]
      .filter((name) => names.includes(name))
      .flatMap((name) => open.map((id) => ({ [name]: id }))),
  ];
  if (names.includes("at")) variants.push({ at: "2999-01-01" });
  if (names.includes("posts")) variants.push({ posts: true });
  const formats =
    parameters.find(({ name }) => name === "format")?.schema.enum ??
    (path === "/exports" ? ["areas", "csv", "mbox", "json", "jcr"] : [undefined]);

  for (const id of path.includes("{id}") ? ids : [""]) {
    const filled = { id, word: "secret", thread: hidden[2], name: "mutes", appId: "2", file: "view.js" };
    const address = path.replace(/\{(\w+)\}/g, (_, name) => encodeURIComponent(filled[name]));
    for (const variant of variants) {
      for (const format of formats) {
        const query = {
          ...(names.includes("q") && { q: "zanz" }),
          ...(path.endsWith("compare") && { from: 0 }),
          format,
          ...variant,
        };
        for (const body of requestBody ? bodiesFor(path) : [undefined]) {
          yield [method.toUpperCase(), withQuery(address, query), { body }];
        }
      }
    }
  }
}

function bodiesFor(path) {
  const onEach = (node) => [
    set(node, { description: "Mine" }),
    remove(node),
    post(node, "Hello"),
    { type: "CopyNode", node, parent: "/Open", name: "Mine" },
    link(node, "/Open", { name: "Mine" }),
  ];
  const commands = [
    ...hidden.slice(0, -1).flatMap(onEach),
    download("/Open/Mine", { content: others.upload }),
    { type: "Undo", job: others.job },
  ];
  const bodies = {
    "/changes": commands.map((command) => ({ commands: [command] })),
    "/login": [{ login: "admin", password: "not the password" }],
    "/keys": [{ account: "admin", name: "Mine" }],
    "/webhooks": [{ url: site.url }],
    "/webhooks/{id}/replay": [{ after: 0 }],
    "/query": [{ statement: "SELECT * FROM [nt:base]" }],
  };
  return (bodies[path] ?? [{}]).map((body) => JSON.stringify(body));
}

test.each(["a guest", "an outsider"])(
  "%s finds no marker by any route, and writes nothing hidden",
  async (who) => {
    const caller = who === "a guest" ? site.guest : outsider;
    const head = await site.admin.head();
    const secrets = () =>
      Promise.all(
        ["/keys", "/webhooks"].map(async (path) =>
          (await site.admin.all(path)).map(({ id, paused }) => [id, paused]),
        ),
      );
    const before = await secrets();
    const succeeded = new Set();
    let answered = 0;

    for (const [path, operations] of Object.entries(description.paths)) {
      for (const [method, operation] of Object.entries(operations)) {
        for (const request of path === "/logout" ? [] : requestsFor(path, method, operation)) {
          // An outsider may import into their own area. That is no leak, and would move the head.
          if (path === "/imports" && /into=(%2FOpen|root)/.test(request[1]) && caller === outsider) continue;
          const { status, body } = await caller.send(...request);
          expect([request, status < 500, JSON.stringify(body).toLowerCase().includes(MARKER)]).toEqual([
            request,
            true,
            false,
          ]);
          if (status < 300) answered += 1;
          if (status < 300 && method !== "get") succeeded.add(path);
        }
      }
    }

    expect(answered).toBeGreaterThan(40);
    // A query reads, and uploads, follows and notifications are the caller's own, and no part of the site.
    const isOwn = (path) => caller === outsider && /^\/(content|me\/(follows|notifications))/.test(path);
    expect([...succeeded].filter((path) => path !== "/query" && path !== "/imports" && !isOwn(path))).toEqual(
      [],
    );
    expect([await site.admin.head(), await secrets()]).toEqual([head, before]);
  },
);

test("the administrator does find the marker by those routes", async () => {
  const found = [];
  for (const [path, { get }] of Object.entries(description.paths)) {
    for (const request of get ? requestsFor(path, "get", get) : []) {
      if (!JSON.stringify((await site.admin.send(...request)).body).includes(MARKER)) continue;
      found.push(path);
      break;
    }
  }
  expect(found).toEqual(
    expect.arrayContaining([
      "/nodes/{id}/content",
      "/search",
      "/trash",
      "/events",
      "/audit",
      "/audit/export",
      "/exports",
      "/rooms/{id}/lines",
      "/boards/{id}/threads",
      "/go/{word}",
      "/keys",
      "/webhooks",
    ]),
  );
});
