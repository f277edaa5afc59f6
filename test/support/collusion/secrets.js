import { MANAGER } from "./model.js";

/** Every text that the colluders write holds a word of its own, by which it is known wherever it turns up. */
export const wordsIn = (text) => [...new Set(text?.match(/\bw\d+x\b/g))];

/** Follows the words that were written in private areas, and who has been let in to each. */
export class Secrets {
  /** Word to `{ node, position, readers, guards }`. */
  all = new Map();
  #seen = new Set();
  /** Node to field to the words that it holds now. */
  #held = new Map();

  constructor(model) {
    this.model = model;
  }

  write(actor, node, field, text, position) {
    const words = wordsIn(text);
    for (const word of words.filter((one) => !this.#seen.has(one))) {
      this.#seen.add(word);
      if (this.model.areasOf(node).length === 0) continue;
      this.all.set(word, { node, position, readers: new Set([actor]), guards: new Map() });
    }
    // An old version that comes back is published only if whoever brings it back could have typed it again.
    const known = words.filter((word) => this.all.get(word)?.readers.has(actor));
    this.#held.set(node, { ...this.#held.get(node), [field]: known });
  }

  /** A copy that should have been refused holds nothing by right, so reading it shows up as a leak. */
  copy(actor, { node, copyOf, name }, position) {
    const { model } = this;
    const isRightful =
      model.areasOf(copyOf).length === 0 ||
      (model.usurpers(actor, node, model.levelsOn(copyOf)).length === 0 &&
        this.mayTakeOut(actor, model.areasOf(copyOf), node));
    if (isRightful) this.#held.set(node, { ...this.#held.get(copyOf) });
    if (isRightful || name !== model.nodes.get(copyOf).name) this.write(actor, node, "name", name, position);
  }

  /** A line of chat that a host removes stays with the private area, wherever its room goes. */
  removeLine(room, field) {
    const { [field]: words = [], ...rest } = this.#held.get(room);
    const keeper = this.model.areasOf(room)[0]?.id ?? room;
    this.#held.set(room, rest);
    this.#held.set(keeper, { ...this.#held.get(keeper), [`${room} ${field}`]: words });
  }

  mayTakeOut(actor, areas, node) {
    const line = this.model.line(node);
    return areas.every((area) => line.includes(area) || this.model.level(actor, area.id) >= MANAGER);
  }

  /** Whoever has a row on a token that guarded a word, while a node held that word, has been let in. */
  noteGuards() {
    for (const [node, fields] of this.#held) {
      const secrets = Object.values(fields).flatMap((words) => words.map((word) => this.all.get(word)));
      const guards = secrets.length > 0 && this.model.guards(node);
      for (const secret of secrets) secret.guards.set(String(guards), guards);
    }
  }

  noteReaders() {
    for (const { readers, guards } of this.all.values()) {
      for (const account of [...this.model.accounts.keys()].filter((one) => !readers.has(one))) {
        if ([...guards.values()].some((one) => this.model.rowsUnder(one, account).length > 0))
          readers.add(account);
      }
    }
  }

  keptFrom(account) {
    return [...this.all].filter(([, { readers }]) => !readers.has(account));
  }

  leakedIn(answer, account) {
    return wordsIn(JSON.stringify(answer).replace(/\\\w/g, " ")).filter(
      (word) => this.all.get(word)?.readers.has(account) === false,
    );
  }
}
