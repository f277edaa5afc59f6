import { CompactMap } from "../../commands/compact-map.ts";
import type { JobStep } from "../../commands/decision.ts";
import { authorsOf, localMessageId } from "../../commands/former-members/imported-authors.ts";
import { holds, maySee } from "../../domain/rights/access.ts";
import type { Node } from "../../domain/tree/node.ts";
import { yieldIfBusy } from "../../projections/reading/yield-if-busy.ts";
import type { Destination, ImportTask, Upload } from "../importer.ts";
import { nameLines } from "../text/lines.ts";
import { stepFor } from "../tree/entry.ts";
import { GoneMessages } from "./gone-messages.ts";
import { isPostedMessage } from "./posted-message.ts";

const MESSAGES_AT_ONCE = 500;

/** A message as a file has it. */
export interface FileMessage {
  readonly subject: string;
  readonly body: string;
  readonly author: string;
  readonly address?: string;
  readonly date?: string;
  readonly attachments: readonly Upload[];
}

export interface Posting extends FileMessage {
  readonly line: number;
  readonly messageId: string;
  /** What a command calls the message that it answers. */
  readonly replyTo?: string;
}

/** Adds to boards the messages that they lack. A message is known by its Message-ID, from the vault. */
export class MessageMerge {
  readonly #task: ImportTask;
  readonly #boards = new Map<string, CompactMap>();
  readonly #passedOver: number[] = [];
  readonly #datedAhead: number[] = [];
  #gone: GoneMessages | undefined;
  #refs = 0;

  constructor(task: ImportTask) {
    this.#task = task;
  }

  /** What a command calls each of a board's messages, by Message-ID. It grows as messages are added. */
  async messagesOn(board: Destination): Promise<Pick<CompactMap, "get">> {
    const known = this.#boards.get(board.name) ?? (await this.#load(board.node));
    this.#boards.set(board.name, known);
    return known;
  }

  /** Whether a message that the board lacks was erased or taken away, and so must stay out. It is counted if so. */
  async passesOver(board: Destination, messageId: string, line: number): Promise<boolean> {
    this.#gone ??= await GoneMessages.load(this.#task);
    if (!(await this.#gone.has(board, messageId))) return false;
    this.#passedOver.push(line);
    this.#task.tally.skipped += 1;
    return true;
  }

  /** Comes after the last message. */
  finish(): void {
    this.#warnOf(this.#passedOver, "passed over, having been erased, purged, deleted or moved away");
    this.#warnOf(this.#datedAhead, "dated in the future, and will be sorted by the time of this import");
  }

  /** Gives what a command calls the new message. */
  async *add(
    board: Destination,
    { line, attachments, ...posting }: Posting,
  ): AsyncGenerator<JobStep, string> {
    const uploads: string[] = [];
    for (const file of attachments) {
      const id = await this.#task.upload(file, `line ${line}`);
      if (id) uploads.push(id);
    }
    if (posting.date && Date.parse(posting.date) > Date.now()) this.#datedAhead.push(line);
    const ref = `message:${this.#refs++}`;
    yield stepFor(
      { line },
      { type: "ImportMessage", ref, board: board.name, ...posting, attachments: uploads },
    );
    this.#task.tally.created += 1;
    this.#boards.get(board.name)?.set(posting.messageId, `$${ref}`);
    return `$${ref}`;
  }

  #warnOf(lines: readonly number[], what: string): void {
    if (lines.length === 0) return;
    const messages = lines.length === 1 ? "1 message is" : `${lines.length} messages are`;
    this.#task.warn(`${nameLines(lines.toSorted((a, b) => a - b))}: ${messages} ${what}.`);
  }

  async #load(board: Node | undefined): Promise<CompactMap> {
    const { reading } = this.#task;
    const known = new CompactMap();
    if (!board || !holds(reading, "sysop", board)) return known;
    const learn = async (messages: readonly Node[]): Promise<void> => {
      for (const message of messages) known.set(localMessageId(message), message.id);
      for (const [id, { messageId }] of await authorsOf(reading.vault, messages)) {
        if (messageId) known.set(messageId, id);
      }
      await yieldIfBusy();
    };
    const run: Node[] = [];
    for (const { id } of reading.site.nodes.postsIn(board.id)) {
      const node = reading.site.nodes.get(id) as Node;
      if (isPostedMessage(reading, node) && maySee(reading, node)) run.push(node);
      if (run.length === MESSAGES_AT_ONCE) await learn(run.splice(0));
    }
    await learn(run);
    return known;
  }
}
