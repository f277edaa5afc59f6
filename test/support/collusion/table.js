import { setTimeout } from "node:timers/promises";
import fc from "fast-check";
import { expect } from "vitest";
import { withQuery } from "../session.js";
import { GUEST, SYSOP } from "./model.js";
import { Referee } from "./referee.js";

export const GANG = ["ann", "bob", "cat", "dan"];

/** What the colluders play on: their dice, their ways to act, and a referee who looks on. */
export class Table {
  #dice;
  #words = 0;

  constructor(desk, sessions, seed, counts) {
    Object.assign(this, { sessions, counts, referee: new Referee(desk) });
    this.#dice = fc.sample(fc.noBias(fc.nat(99_999)), { seed, numRuns: 30_000 });
  }

  pick = (items) => items[this.#dice.pop() % items.length];
  chance = (percent) => this.#dice.pop() % 100 < percent;
  word = () => `w${++this.#words}x`;
  count = (what) => this.counts.set(what, (this.counts.get(what) ?? 0) + 1);

  shuffled(items) {
    const start = this.#dice.pop() % (items.length || 1);
    return [...items.slice(start), ...items.slice(0, start)];
  }

  /** A node that passes the test, mostly one on which the account holds the level, so that much is accepted. */
  node(login, test = () => true, { level = SYSOP, status = "live" } = {}) {
    const { model } = this.referee;
    const fits = (node) =>
      (status === "live" ? model.isAlive(node.id) : node.status === status) && test(node);
    const all = [...model.nodes.values()].filter(fits);
    const own = all.filter(({ id }) => model.level(this.sessions[login].id, id) >= level);
    return this.pick(own.length > 0 && this.chance(92) ? own : all)?.id ?? "root";
  }

  /** Gives the id of what the command made, `true` if it made nothing, and `false` if it was refused. */
  async act(login, command) {
    const { status, body } = await this.#send(login, "POST", "/changes", { json: { commands: [command] } });
    if (body.change) this.count(command.type);
    return status < 300 && (body.results?.[0].id ?? true);
  }

  async import(login, into, format, text) {
    const { body } = await this.#send(login, "POST", withQuery("/imports", { into, format }), { body: text });
    if (!body.job) return;
    let job = {};
    while (!["done", "failed"].includes(job.state)) {
      job = await setTimeout(5).then(() => this.sessions[login].get(`/jobs/${body.job}`));
    }
    await this.#judge(login, "a job", job);
    if (job.done > 0) this.count(`a ${format} import`);
  }

  /** A question with a body is sent by POST. */
  async read(login, path, json) {
    return (await this.#send(login, json ? "POST" : "GET", path, { json })).body;
  }

  async #send(login, method, path, options) {
    const answer = await this.sessions[login].send(method, path, options);
    const about = `${method} ${path.slice(0, 80)} ${JSON.stringify(options?.json ?? "")}`;
    expect(answer.status, about).toBeLessThan(500);
    await this.#judge(login, about, answer.body);
    return answer;
  }

  async #judge(login, about, answer) {
    await this.referee.catchUp();
    const leaked = this.referee.secrets.leakedIn(answer, this.sessions[login].id ?? GUEST);
    expect(leaked, `Private words reach ${login} through ${about}`).toEqual([]);
  }
}
