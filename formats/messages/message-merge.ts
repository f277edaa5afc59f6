import { CompactMap } from "../../commands/compact-map/compact-map.ts";
import type { JobStep } from "../../commands/decision.ts";
import { authorsOf, localMessageId } from "../../commands/former-members/imported-authors.ts";
import { Refused, refuse } from "../../domain/refusal.ts";
import { holds, maySee } from "../../domain/rights/access.ts";
import type { Node } from "../../domain/tree/node.ts";
import { yieldIfBusy } from "../../projections/reading/yield-if-busy.ts";
import type { Destination, ImportTask, Upload } from "../importer.ts";
import { nameLines } from "../text/lines.ts";
import { stepFor } from "../tree/entry.ts";
import { GoneMessages } from "./gone-messages.ts";
import { isPostedMessage } from "./posted-message.ts";
import { withinLimits } from "./within-limits.ts";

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
  /** In place of that: the Message-IDs of those that it may answer, the likeliest first. */
  readonly answers?: readonly string[];
  readonly format?: "markdown";
  readonly digest?: string;
  readonly aliases?: readonly string[];
}

/** The destination of a format that holds nothing but messages. */
export function boardOf({ into }: ImportTask): Destination {
  if (into.kind === "board") return into;
  const detail = `Messages go in a board, and this is a ${into.kind}. Name a board, or a new path for one.`;
  throw new Refused(refuse("wrong-parent", detail));
}

/** Adds to boards the messages that they lack. A message is known by its Message-ID, from the vault. */
export class MessageMerge {
  readonly #task: ImportTask;
  readonly #boards = new Map<string, CompactMap>();
  /** By board and Message-ID: the first answer to a message that is not there, which the other answers join. */
  readonly #standIns = new CompactMap();
  readonly #digests = new CompactMap();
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

  /** Whether to add a message. One that is there, or must stay out, is counted. */
  async lacks(
    board: Destination,
    message: Pick<Posting, "messageId" | "answers" | "line">,
  ): Promise<boolean> {
    const name = (await this.messagesOn(board)).get(message.messageId);
    if (!name) return !(await this.passesOver(board, message.messageId, message.line));
    this.#standIn(board, message.answers, name);
    this.#task.tally.skipped += 1;
    return false;
  }

  /** Of a message that was on its board before this import, if it came with one. */
  digestOf(messageId: string): string | undefined {
    return this.#digests.get(messageId);
  }

  /** Whether a message on the site has this text, white space aside. */
  async reads(name: string, text: string): Promise<boolean> {
    const { site, vault } = this.#task.reading;
    const id = site.nodes.get(name)?.content?.body?.id;
    const stored = id && (await vault.texts([id])).get(id);
    return stored?.replace(/\s+/g, "") === text.replace(/\s+/g, "");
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
  async *add(board: Destination, whole: Posting): AsyncGenerator<JobStep, string> {
    const posting = withinLimits(this.#task, whole, whole.line);
    const {
      line,
      attachments,
      answers,
      messageId,
      subject,
      body,
      format,
      author,
      address,
      date,
      digest,
      aliases,
    } = posting;
    const known = this.#boards.get(board.name);
    const found = answers?.map((id) => known?.get(id)) ?? [];
    const replyTo =
      posting.replyTo ??
      found.find(Boolean) ??
      answers?.map((id) => this.#standIns.get(`${board.name} ${id}`)).find(Boolean);
    const uploads: string[] = [];
    for (const file of attachments) {
      const id = await this.#task.upload(file, `line ${line}`);
      if (id) uploads.push(id);
    }
    if (date && Date.parse(date) > Date.now()) this.#datedAhead.push(line);
    const ref = `message:${this.#refs++}`;
    yield stepFor(
      { line },
      {
        type: "ImportMessage",
        ref,
        board: board.name,
        messageId,
        subject,
        body,
        format,
        author,
        address,
        date,
        digest,
        aliases,
        replyTo,
        attachments: uploads,
      },
    );
    this.#task.tally.created += 1;
    known?.set(messageId, `$${ref}`);
    if (!found.every(Boolean)) this.#standIn(board, answers, `$${ref}`);
    return `$${ref}`;
  }

  #standIn(board: Destination, answers: readonly string[] | undefined, name: string): void {
    for (const id of answers ?? []) {
      const key = `${board.name} ${id}`;
      if (!this.#boards.get(board.name)?.get(id) && !this.#standIns.get(key)) this.#standIns.set(key, name);
    }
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
      for (const [id, { messageId, digest }] of await authorsOf(reading.vault, messages)) {
        if (messageId) known.set(messageId, id);
        if (messageId && digest) this.#digests.set(messageId, digest);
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
