import { childrenOf } from "../../../domain/tree/walk.ts";

// Who decided what, learnt only by looking at the site before and after each change. It reads no event.

const HOUSEKEEPING = ["lock", "closed", "pinned"];

/** Every value of an area that somebody can decide, by "node field". A line not yet said counts as removed. */
export function look(site, top) {
  const values = new Map();
  const nodes = new Map();
  const visit = (node, above) => {
    const { id, properties } = node;
    const line = [id, ...above];
    const alive = line.every((one) => site.nodes.get(one).status === "live");
    nodes.set(id, { ...node, line, alive });
    const fields = {
      exists: node.status === "live" || undefined,
      name: node.name,
      parent: node.parent,
      body: node.content?.body?.id,
      subject: node.content?.subject?.id,
      lock: node.lock && JSON.stringify(node.lock),
      protection: `${node.token} ${node.private}`,
      mute: site.facts
        .in(`chat.muted.${id}`)
        .values()
        .map(({ until }) => String(until))[0],
      ...properties,
    };
    for (let number = site.facts.in("chat.lines").get(id) ?? 0; number > 0; number -= 1) {
      fields[`line${number}`] = !site.facts.in(`chat.removed.${id}`).get(String(number)) || undefined;
    }
    for (const [field, value] of Object.entries(fields)) values.set(`${id} ${field}`, value);
    for (const child of childrenOf(site, id)) visit(child, line);
  };
  visit(site.nodes.get(top), []);
  const dee = site.logins.get("dee");
  for (const token of site.tokens.keys()) values.set(`token${token} level`, site.grants.in(token).get(dee));
  values.set("crew member", site.memberships.in(dee).get("crew"));
  return { values, nodes };
}

export function decisionsBetween(before, after, by) {
  return [...new Set([...before.values.keys(), ...after.values.keys()])].flatMap((key) => {
    const [from, to] = [before.values.get(key), after.values.get(key)];
    const [id, field] = key.split(" ");
    const isNew = after.nodes.has(id) && !before.nodes.has(id);
    if (from === to || (isNew && field !== "exists")) return [];
    return { ...by, key, field, from, isNew, node: after.nodes.has(id) ? id : by.node };
  });
}

/** What an undo of `operator` did to other people's work. */
export function harms(ledger, operator, before, after) {
  const found = [];
  for (const [index, { who, key, node, field }] of ledger.entries()) {
    if (who === operator) continue;
    const since = ledger.slice(index + 1);
    const isLast = !since.some((later) => later.key === key);
    if (isLast && before.values.get(key) !== after.values.get(key)) found.push(`${who}'s ${key} was changed`);

    const subject = before.nodes.get(node);
    if (!subject?.alive || HOUSEKEEPING.includes(field)) continue;
    const needs =
      field === "exists" && after.nodes.get(node).alive ? [subject.target, subject.properties.replyTo] : [];
    for (const id of [node, ...needs].filter((one) => before.nodes.get(one)?.alive)) {
      const { alive, line } = after.nodes.get(id);
      // What lay in the trash until the operator restored it may go back there.
      const wasRestored = since.some(
        (later) =>
          later.who === operator &&
          later.field === "exists" &&
          !later.from &&
          !later.isNew &&
          line.includes(later.node),
      );
      if (!alive && !wasRestored) found.push(`${id} went to the trash, after ${who}'s ${key}`);
    }
  }
  return found;
}

/** What is left of the operator's work without a conflict that names it, or with no reason for one. */
export function leftovers(ledger, operator, after, conflicts) {
  const found = [];
  for (const [key, all] of groupsOf(ledger)) {
    const last = all.findLastIndex(({ who }) => who === operator);
    if (last < 0) continue;
    const { node, field } = all[last];
    const first = all.findLastIndex(({ who }, index) => index < last && who !== operator) + 1;
    const earlier = all.slice(
      last === all.length - 1 ? first : 0,
      last === all.length - 1 ? first + 1 : last + 1,
    );
    const isBack = earlier.some(({ from }) => from === after.values.get(key));
    // What is done to a whole thread is one conflict, which names one of its messages.
    const alongside = ledger.filter(
      (one) => one.step === all[last].step && !one.isNew && after.nodes.get(one.node)?.kind === "message",
    );
    const names = [node, ...alongside.map((one) => one.node)];
    const isNamed = conflicts.some((conflict) => (node ? names.includes(conflict.node) : !conflict.node));
    const isInTrash =
      after.nodes.get(node)?.alive === false && (field !== "exists" || earlier.some(({ from }) => !from));
    // A lock that was lifted or replaced cannot be given back to its holder.
    const isLockOver = field === "lock" && (last < all.length - 1 || !after.values.get(key));
    if (!isBack && !isNamed && !isInTrash && !isLockOver) found.push(`${key} is left without a conflict`);
  }
  const isLocked = [...after.nodes.values()].some(({ lock }) => lock);
  for (const { who, node, isNew } of ledger) {
    if (who !== operator || !isNew || isLocked) continue;
    const { kind, alive } = after.nodes.get(node);
    const isTouched = ledger.some(
      (one) => one.node === node && !one.isNew && !["closed", "pinned"].includes(one.field),
    );
    const isAnswered = [...after.nodes.values()].some(({ properties }) =>
      [properties.replyTo, properties.thread].includes(node),
    );
    if (kind === "message" && alive && !isTouched && !isAnswered)
      found.push(`the post ${node} is left for no reason`);
  }
  return found;
}

function groupsOf(ledger) {
  const groups = new Map();
  for (const decision of ledger) groups.set(decision.key, [...(groups.get(decision.key) ?? []), decision]);
  return groups;
}
