import { setTimeout } from "node:timers/promises";
import { withQuery } from "../support/session.js";

let places = 0;

/** A path that no other test in the file has used. */
export function freshPath() {
  places += 1;
  return `/Place ${places}`;
}

export async function endOf(session, id) {
  for (;;) {
    const job = await session.get(`/jobs/${id}`);
    if (job.state !== "checking" && job.state !== "running") return job;
    await setTimeout(10);
  }
}

/** The job's report with its id, or else the problem, whether that came at once or from the job. */
export async function tryImport(session, body, into, query = {}) {
  const answer = await session.send("POST", withQuery("/imports", { into, ...query }), { body });
  if (answer.status !== 202) return answer.body;
  const { id, report, error } = await endOf(session, answer.body.job);
  return error ?? { ...report, job: id };
}

export async function importFile(session, body, into, query) {
  const outcome = await tryImport(session, body, into, query);
  if (outcome.code) throw new Error(`The import was refused: ${outcome.detail}`);
  return outcome;
}

export async function exportFile(session, node, format) {
  const response = await session.fetch("GET", withQuery("/exports", { node, format }));
  const bytes = Buffer.from(await response.arrayBuffer());
  if (!response.ok) throw new Error(`The export was refused: ${bytes}`);
  return bytes;
}

export function counts({ created, updated, skipped }) {
  return [created, updated, skipped];
}

/** Every node under a path, parents first, each with its `place` below that path: "A > B". */
export async function nodesUnder(session, path) {
  const top = await session.node(path);
  const names = new Map([[top.id, []]]);
  return (await session.walk(top.id)).map((node) => {
    names.set(node.id, [...names.get(node.parent), node.name]);
    return { ...node, place: names.get(node.id).join(" > ") };
  });
}

export async function placesUnder(session, path) {
  return (await nodesUnder(session, path)).map(({ place }) => place);
}

/** A tree without its ids, read through the ordinary routes, so that two can be compared. */
export async function treeUnder(session, path, { withContent = false } = {}) {
  const nodes = await nodesUnder(session, path);
  const indexOf = (id) =>
    nodes.some((node) => node.id === id) ? nodes.findIndex((node) => node.id === id) : id;
  const tree = [];
  for (const node of nodes) {
    const { replyTo, thread, date, ...properties } = node.properties;
    const { place, kind, dataSet } = node;
    const entry = { place, kind, dataSet, private: node.private, properties, target: indexOf(node.target) };
    const slots = Object.entries(node.content ?? {}).map(([slot, { id, ...about }]) => [slot, about]);
    const message = kind === "message" && {
      replyTo: indexOf(replyTo),
      thread: indexOf(thread),
      author: node.author ?? node.createdByName,
      second: (date ?? node.createdAt).slice(0, 19),
    };
    tree.push({ ...entry, ...message, ...(withContent && { content: Object.fromEntries(slots) }) });
  }
  return tree;
}

/** One message of an mbox. */
export function mail(
  headers,
  body = "Text.",
  separator = "From sender@example.org Mon Jan  1 00:00:00 2001",
) {
  const lines = Object.entries(headers).map(([name, value]) => `${name}: ${value}`);
  return `${separator}\n${lines.join("\n")}\n\n${body}\n\n`;
}
