import { sha256Of } from "../../commands/content.ts";
import type { JobStep } from "../../commands/decision.ts";
import type { AliasMaker } from "../../commands/nodes/aliases.ts";
import { MOVED_PATH } from "../../commands/nodes/aliases.ts";
import { Refused, refuse } from "../../domain/refusal.ts";
import { ROOT } from "../../domain/tree/node.ts";
import { yieldIfBusy } from "../../projections/reading/yield-if-busy.ts";
import type { Destination, ImportTask } from "../importer.ts";
import { asMarkdownText, plainText } from "../markdown/from-html.ts";
import { MessageMerge } from "../messages/message-merge.ts";
import { stepFor } from "../tree/entry.ts";
import type { Wanted } from "./places.ts";
import { Places } from "./places.ts";
import type { Item } from "./read-export.ts";
import { authorNamed, dateOf, type WordPressExport } from "./read-export.ts";
import type { WxrRecord } from "./read-wxr.ts";
import { standingIn, standingOf, whyDropped } from "./standing.ts";
import { Texts, titleOf } from "./texts.ts";

type Steps<Result = void> = AsyncGenerator<JobStep, Result>;

/** The places that an import makes beside the forums, when it first needs each. */
const ROLES = {
  pages: { kind: "folder", name: "Pages" },
  posts: { kind: "board", name: "Posts" },
  comments: { kind: "board", name: "Page comments" },
  forums: { kind: "folder", name: "Forums" },
  strays: { kind: "board", name: "Other topics", isPrivate: true },
  notPublic: { kind: "board", name: "Not public", isPrivate: true },
} as const;

/** One pass over an export, which gives the commands for what the site lacks. */
export class MoveIn {
  readonly #task: ImportTask;
  readonly #whole: WordPressExport;
  readonly #texts: Texts;
  readonly #places: Places;
  readonly #merge: MessageMerge;
  readonly #notPublic = new Map<string, number>();
  /** Every topic and reply asks for its forum. */
  readonly #forums = new Map<Item, Destination | undefined>();

  constructor(task: ImportTask, whole: WordPressExport, aliases: AliasMaker) {
    this.#task = task;
    this.#whole = whole;
    this.#texts = new Texts(whole, aliases);
    this.#places = new Places(task, aliases);
    this.#merge = new MessageMerge(task);
  }

  async *steps(): Steps {
    const { into, warn, passOver } = this.#task;
    if (into.kind !== "folder" && into.name !== ROOT)
      throw new Refused(
        refuse(
          "wrong-parent",
          `A WordPress site goes in a folder, and this is a ${into.kind}. Name a folder, or a new path.`,
        ),
      );
    const all = [...this.#whole.items.values()];
    const byDate = (a: Item, b: Item): number => (a.date ?? "").localeCompare(b.date ?? "");
    for (const type of ["page", "post", "forum", "topic", "reply"] as const) {
      const items = all
        .filter((item) => item.type === type)
        .sort(type === "page" || type === "forum" ? (a, b) => a.order - b.order : byDate);
      for (const item of items) {
        const standing = standingIn(this.#whole, item);
        if (standing.is === "dropped") {
          passOver(`${type === "reply" ? "replies" : `${type}s`}: ${standing.why}`);
          passOver("comments on what was passed over", this.#whole.recordOf(item).comments.length);
        } else if (type === "forum") yield* this.#forum(item);
        else if (standing.is === "kept") yield* this.#keep(item, standing.why);
        else if (type === "page") yield* this.#pageWithComments(item);
        else yield* this.#post(yield* this.#boardFor(item), item);
        await yieldIfBusy();
      }
    }
    const kept = Array.from(this.#notPublic, ([why, count]) => `${why} (${count})`);
    if (kept.length > 0)
      warn(`What was not public goes in the private board "${ROLES.notPublic.name}": ${kept.join(", ")}.`);
    this.#merge.finish();
  }

  #role(role: keyof typeof ROLES): Steps<Destination | undefined> {
    return this.#places.ensure(this.#task.into, {
      ...ROLES[role],
      line: 1,
      aliases: [this.#texts.aliasOfRole(role)],
    });
  }

  async *#keep(item: Item, why: string): Steps {
    this.#notPublic.set(why, (this.#notPublic.get(why) ?? 0) + 1);
    yield* this.#post(yield* this.#role("notPublic"), item);
  }

  async *#page(item: Item): Steps<Destination | undefined> {
    const above = this.#whole.above(item).find((one) => standingOf(one).is === "public");
    const parent = above ? yield* this.#page(above) : yield* this.#role("pages");
    const record = this.#whole.recordOf(item);
    const page = {
      ...this.#whole.authorOf(record),
      // It had the same id if it first came as a draft, which is a message.
      sourceId: this.#messageId("post", item.id),
      body: (): string => this.#texts.bodyOf(item, record),
    };
    return yield* this.#places.ensure(parent, { ...this.#wanted(record), kind: "page", page });
  }

  /** A page takes no replies, so its comments become a thread, whose first post links to it. */
  async *#pageWithComments(item: Item): Steps {
    const page = yield* this.#page(item);
    const record = this.#whole.recordOf(item);
    const hasComments = page && record.comments.some((comment) => !whyDropped(comment));
    const title = titleOf(record);
    const lead = `On [${asMarkdownText(title || "this page")}](${MOVED_PATH}/${this.#texts.aliasesOf(record)[0]}):\n\n`;
    yield* this.#comments(hasComments ? yield* this.#role("comments") : undefined, item, record, title, lead);
  }

  async *#forum(item: Item): Steps<Destination | undefined> {
    if (!this.#forums.has(item)) this.#forums.set(item, yield* this.#findOrMakeForum(item));
    return this.#forums.get(item);
  }

  async *#findOrMakeForum(item: Item): Steps<Destination | undefined> {
    const [above] = this.#whole.above(item);
    const parent = above ? yield* this.#forum(above) : yield* this.#role("forums");
    const record = this.#whole.recordOf(item);
    const description = plainText(record.fields["content:encoded"] ?? "")
      .replace(/\s+/g, " ")
      .slice(0, 1000);
    const isShut = record.meta._bbp_status === "closed" || record.meta._bbp_forum_type === "category";
    const properties = { ...(description && { description }), ...(isShut && { readOnly: true }) };
    const isPrivate = standingOf(item).is !== "public";
    return yield* this.#places.ensure(parent, {
      ...this.#wanted(record),
      kind: "board",
      properties,
      isPrivate,
    });
  }

  #wanted(record: WxrRecord): Omit<Wanted, "kind"> {
    return {
      name: titleOf(record),
      line: record.line,
      aliases: this.#texts.aliasesOf(record),
      isCounted: true,
    };
  }

  /** A topic whose forum is not in the file may have been in a private one. */
  async *#boardFor(item: Item): Steps<Destination | undefined> {
    if (item.type === "post") return yield* this.#role("posts");
    const forum = this.#whole.above(item).find(({ type }) => type === "forum");
    if (forum) return yield* this.#forum(forum);
    this.#task.warn(
      `Some topics' forums are not in the file, so they go in the private board "${ROLES.strays.name}".`,
    );
    return yield* this.#role("strays");
  }

  async *#post(board: Destination | undefined, item: Item): Steps {
    if (!board) return this.#task.passOver("posts whose board has been deleted or closed off here");
    const record = this.#whole.recordOf(item);
    const { line, meta, fields } = record;
    const topic = item.type === "reply" ? this.#whole.parentOf(item) : undefined;
    const messageId = this.#messageId("post", item.id);
    const answers =
      item.type === "reply"
        ? [meta._bbp_reply_to, item.parent].flatMap((id) => (Number(id) ? this.#messageId("post", id) : []))
        : [];
    const title = titleOf(topic ? this.#whole.recordOf(topic) : record);

    if (await this.#merge.lacks(board, { messageId, answers, line })) {
      const node = yield* this.#merge.add(board, {
        ...this.#whole.authorOf(record),
        line,
        messageId,
        answers,
        subject: topic ? await this.#re(board, topic, title) : title,
        body: this.#texts.bodyOf(item, record),
        date: item.date,
        format: "markdown",
        aliases: this.#texts.aliasesOf(record),
        attachments: [],
      });
      const isPinned = fields["wp:is_sticky"] === "1" || this.#whole.stickyTopics.has(item.id);
      const isClosed = item.type === "topic" && item.status === "closed";
      const properties = { ...(isPinned && { pinned: true }), ...(isClosed && { closed: true }) };
      if (item.type !== "reply" && (isPinned || isClosed))
        yield stepFor({ line }, { type: "SetProperties", node, properties });
    }
    yield* this.#comments(board, item, record, await this.#re(board, item, title));
  }

  /** A title is its author's, so it does not come back with a reply once they have been erased. */
  async #re(board: Destination, opener: Item, title: string): Promise<string> {
    const isThere = (await this.#merge.messagesOn(board)).get(this.#messageId("post", opener.id));
    return isThere && title ? `Re: ${title}` : "";
  }

  async *#comments(
    board: Destination | undefined,
    item: Item,
    record: WxrRecord,
    subject: string,
    lead = "",
  ): Steps {
    const { line } = record;
    // A comment's number is higher than that of the one it answers.
    const comments = record.comments.toSorted(
      (a, b) => Number(a["wp:comment_id"]) - Number(b["wp:comment_id"]),
    );
    const numbers = new Set<string>();
    let opening = lead;
    for (const [index, comment] of comments.entries()) {
      const why = whyDropped(comment);
      if (why || !board) {
        this.#task.passOver(why ?? "comments on what was passed over");
        continue;
      }
      const idOf = (number: string): string => this.#messageId("comment", `${item.id}.${number}`);
      // Exports that other programs make may give all comments one number, or none.
      const number = comment["wp:comment_id"] ?? "";
      const messageId = idOf(number === "" || numbers.has(number) ? `at${index}` : number);
      numbers.add(number);
      const parent = comment["wp:comment_parent"] ?? "";
      const answers = [...(Number(parent) ? [idOf(parent)] : []), this.#messageId("post", item.id)];
      if (await this.#merge.lacks(board, { messageId, answers, line })) {
        yield* this.#merge.add(board, {
          ...authorNamed(comment["wp:comment_author"], comment["wp:comment_author_email"]),
          line,
          messageId,
          answers,
          subject,
          body: opening + this.#texts.markdownOf(item, record, comment["wp:comment_content"]),
          date: dateOf(comment["wp:comment_date_gmt"], comment["wp:comment_date"]),
          format: "markdown",
          attachments: [],
        });
      }
      opening = "";
    }
  }

  #messageId(table: string, id: string | undefined): string {
    return `${table}-${id?.slice(0, 100)}.${sha256Of(this.#whole.site).slice(0, 12)}@wordpress.invalid`;
  }
}
