import { expect } from "vitest";
import { MANAGER, Model, SYSOP } from "./model.js";
import { Secrets } from "./secrets.js";

const SHIFTS_RIGHTS =
  /^(NodeMoved|ThreadSplit|ThreadsMerged|NodeRestored|TokenSet|Granted|Revoked|MemberAdded)$/;
const EDITS = /^(ContentSet|NodeDeleted)$/;

/** Reads the log as it grows, and fails at the first event that breaks a promise. */
export class Referee {
  model = new Model();
  secrets = new Secrets(this.model);
  position = 0;
  /** Every event so far. */
  log = [];
  #lastMade;

  constructor(desk) {
    this.desk = desk;
  }

  async catchUp() {
    while (this.position < this.desk.replica.head.position) {
      const { events, end } = await this.desk.replica.batchAfter(this.position);
      for (const logged of events) {
        this.log.push(logged);
        this.#judge(logged);
        await this.#noteWords(logged);
        this.secrets.noteGuards();
      }
      this.position = end.position;
      this.secrets.noteReaders();
    }
  }

  #judge({ event, actor, via, position }) {
    const { model } = this;
    if (via) return void model.apply(event, actor);
    const about = `event ${position}, ${JSON.stringify(event)}, by account ${actor}`;
    const existing = SHIFTS_RIGHTS.test(event.type) ? [...model.nodes.values()] : [];
    const before = existing
      .filter(({ status }) => status !== "purged")
      .map(({ id }) => [id, model.levelsOn(id)]);
    const areas = model.areasOf(event.node).map((area) => [area, model.level(actor, area.id)]);
    const isNewBoard = event.type === "Granted" && this.#lastMade === event.node && event.principal === actor;
    this.#lastMade = event.type === "NodeCreated" ? event.node : undefined;
    this.#judgeReach(event, actor, about);

    model.apply(event, actor);

    const gains = isNewBoard ? before.filter(([id]) => id !== event.node) : before;
    const usurped = gains.filter(([id, levels]) => model.usurpers(actor, id, levels).length > 0);
    expect(usurped, `A level that no manager gave: ${about}`).toEqual([]);
    const left = areas.filter(([area, level]) => level < MANAGER && !model.line(event.node).includes(area));
    expect(left, `Taken out of a private area without its manager: ${about}`).toEqual([]);
  }

  #judgeReach(event, actor, about) {
    const { model } = this;
    const takesGoWord = (event.properties ?? event.to)?.goWord;
    if (takesGoWord || (event.principal === "everyone" && event.to > event.from)) {
      expect(model.isAppointed(actor, event.parent ?? event.node), `Power beyond a board: ${about}`).toBe(
        true,
      );
    }
    if (EDITS.test(event.type) && model.nodes.get(event.node).content?.author) {
      expect(model.level(actor, event.node), `Imported mail: ${about}`).toBeGreaterThanOrEqual(SYSOP);
    }
  }

  async #noteWords({ event, actor, change, count }) {
    const end = Number(change) + count - 1;
    if (event.copyOf) return this.secrets.copy(actor, event, end);
    if (!event.node) return;
    const write = (field, text) => this.secrets.write(actor, event.node, field, text, end);
    if (event.type.startsWith("Line")) return this.#noteLine(event, write);
    if (event.type === "NodeCreated") write("name", event.name);
    if (event.type === "NodeRenamed") {
      this.model.nodes.get(event.node).name = event.to;
      write("name", event.to);
    }
    const properties = event.type === "PropertiesSet" ? event.to : event.properties;
    for (const [name, value] of Object.entries(properties ?? {}))
      write(`property ${name}`, JSON.stringify(value));

    const slots = Object.entries(
      event.type === "ContentSet" ? { [event.slot]: event.to } : (event.content ?? {}),
    );
    const texts = await this.desk.vault.texts(slots.flatMap(([, ref]) => ref?.id ?? []));
    for (const [slot, ref] of slots) write(slot, texts.get(ref?.id));
  }

  async #noteLine({ type, node, data: { line } }, write) {
    if (type === "LineRemoved") return this.secrets.removeLine(node, `line ${line}`);
    const isSaying = ({ event }) =>
      event.type === "LineSaid" && event.node === node && event.data.line === line;
    const { id } = this.log.find(isSaying).event.content.text;
    write(`line ${line}`, (await this.desk.vault.texts([id])).get(id));
  }
}
