import { CompactMap } from "../../commands/compact-map/compact-map.ts";
import { sha256Of } from "../../commands/content.ts";
import { NO_HOST } from "../../commands/former-members/imported-authors.ts";
import { plainAddress } from "../../commands/nodes/aliases.ts";
import { excerpt } from "../../domain/refusal.ts";
import { UNKNOWN_AUTHOR } from "../../projections/reading/reading.ts";
import { append } from "../append.ts";
import type { ImportFile } from "../importer.ts";
import { unreadable } from "../importer.ts";
import { plainText } from "../markdown/from-html.ts";
import { hostOf, parseUrl } from "../markdown/rewrite.ts";
import type { Spool } from "../spool.ts";
import { JoinedLines } from "../text/joined-lines.ts";
import { inFile } from "../xml/read-xml.ts";
import type { WxrRecord } from "./read-wxr.ts";
import { readWxr } from "./read-wxr.ts";

/** The kinds of item that are taken. bbPress adds the last three. */
const TYPES = ["page", "post", "forum", "topic", "reply"] as const;
export type ItemType = (typeof TYPES)[number];
const MOST_DEPTH = 30;

/** What others need to know of an item. Its text stays on disk. */
export interface Item {
  readonly id: string;
  readonly type: ItemType;
  readonly status: string;
  readonly hasPassword: boolean;
  readonly parent: string;
  readonly order: number;
  readonly date?: string;
  /** Where its record is in the spool. */
  readonly place: number;
}

export interface Author {
  readonly author: string;
  readonly address?: string;
}

/** All the files of one site's export. */
export class WordPressExport {
  /** The site's own address, without its scheme. */
  site = "";
  readonly items = new Map<string, Item>();
  readonly stickyTopics = new Set<string>();
  /** A record's line counts through all the files. */
  readonly lines = new JoinedLines();
  #lastLine = 0;
  readonly #records: Spool<WxrRecord>;
  readonly #authors = new Map<string, Author>();
  readonly #idByAddress = new CompactMap();
  /** Where the record of each published pattern is in the spool. */
  readonly #patterns = new Map<string, number>();
  readonly #attachments = new Map<string, string>();
  readonly #attachedTo = new Map<string, string[]>();

  static async read(file: ImportFile): Promise<WordPressExport> {
    const whole = new WordPressExport(file.spool());
    for (const source of file.source.files ?? [file.source]) {
      whole.lines.add(source, whole.#lastLine);
      await inFile(file, source, (one) => whole.#readFile(one));
    }
    return whole;
  }

  private constructor(records: Spool<WxrRecord>) {
    this.#records = records;
  }

  recordOf(item: Item): WxrRecord {
    return this.#records.at(item.place);
  }

  parentOf(item: Item): Item | undefined {
    const parent = this.items.get(item.parent);
    const expected = { page: "page", forum: "forum", topic: "forum", reply: "topic", post: "" }[item.type];
    return parent?.type === expected ? parent : undefined;
  }

  /** Nearest first. Those on a circle of parents have none. */
  above(item: Item): Item[] {
    const above: Item[] = [];
    for (let next = this.parentOf(item); next; next = this.parentOf(next)) {
      if (above.push(next) > MOST_DEPTH) return [];
    }
    return above;
  }

  authorOf({ fields, meta }: WxrRecord): Author {
    if (meta._bbp_anonymous_name) return authorNamed(meta._bbp_anonymous_name, meta._bbp_anonymous_email);
    const login = fields["dc:creator"] ?? "";
    return this.#authors.get(login) ?? authorNamed(login, undefined);
  }

  /** The item that an address on the old site led to. */
  itemAt(url: URL): Item | undefined {
    return this.items.get(this.#idByAddress.get(hostOf(url) + plainAddress(url)) ?? "");
  }

  patternOf(id: string): string {
    const place = this.#patterns.get(id);
    return (place !== undefined && this.#records.at(place).fields["content:encoded"]) || "";
  }

  picturesOf(item: Item, ids: readonly string[]): string[] {
    return ids.length > 0
      ? ids.flatMap((id) => this.#attachments.get(id) ?? [])
      : (this.#attachedTo.get(item.id) ?? []);
  }

  /** The old addresses of an item. The first has its number, and never changes. */
  urlsOf({ fields, meta }: WxrRecord): URL[] {
    const link = parseUrl(fields.link ?? "");
    const numbered = parseUrl(`/?p=${fields["wp:post_id"]}`, `https://${this.site || NO_HOST}`);
    const renamed =
      link && meta._wp_old_slug && parseUrl(`../${meta._wp_old_slug}/`, link.href.replace(/\/?$/, "/"));
    return [numbered, link, renamed].filter(
      (url): url is URL => Boolean(url) && plainAddress(url as URL) !== "",
    );
  }

  async #readFile(file: ImportFile): Promise<void> {
    let isWxr = false;
    let site = "";
    const linesBefore = this.#lastLine;
    for await (const record of readWxr(file)) {
      const { name, text, fields, line } = record;
      this.#lastLine = linesBefore + line;
      isWxr ||= name === "wp:wxr_version";
      if (name === "wp:base_blog_url" || (name === "link" && site === ""))
        site = text.replace(/^\w+:\/\/(www\.)?|\/$/g, "");
      if (name === "wp:author" || name === "wp:wp_author") {
        const login = fields["wp:author_login"] ?? "";
        this.#authors.set(
          login,
          authorNamed(fields["wp:author_display_name"] || login, fields["wp:author_email"]),
        );
      }
      if (name !== "item") continue;
      if (!isWxr && !fields["wp:post_type"]) throw unreadable(line, NOT_WXR);
      if (this.site && site !== this.site)
        throw unreadable(line, "This is the export of another site. Import one site at a time.");
      this.site = site;
      isWxr = true;
      this.#add(record, file.passOver);
    }
    if (!isWxr) throw unreadable(1, NOT_WXR);
  }

  #add(record: WxrRecord, passOver: ImportFile["passOver"]): void {
    const { fields, meta, line } = record;
    const [id = "", type = "post", parent = "0"] = [
      fields["wp:post_id"],
      fields["wp:post_type"],
      fields["wp:post_parent"],
    ];
    if (type === "wp_block" && fields["wp:status"] === "publish" && !fields["wp:post_password"]) {
      this.#patterns.set(id, this.#records.add(record));
      return;
    }
    if (type === "attachment") {
      const address = fields["wp:attachment_url"] ?? fields.guid ?? "";
      this.#attachments.set(id, address);
      append(this.#attachedTo, parent, address);
    }
    if (!TYPES.includes(type as ItemType)) {
      const what = { attachment: "attachments, which are addresses only", nav_menu_item: "menu items" }[type];
      passOver(typeof what === "string" ? what : `items of the type ${excerpt(type)}`);
      passOver("comments on what was passed over", record.comments.length);
      return;
    }
    if (!/^\d{1,15}$/.test(id)) throw unreadable(line, "The item's wp:post_id is missing or not a number.");
    // An item that comes twice is a copy if its own address is the same, and otherwise a clash of numbers.
    const earlier = this.items.get(id);
    if (earlier && this.recordOf(earlier).fields.link === fields.link) {
      passOver("items that have come before");
      return;
    }
    const key = earlier ? `${id}-${sha256Of(fields.link ?? "").slice(0, 8)}` : id;
    const keyed = { ...record, line: this.#lastLine, fields: { ...fields, "wp:post_id": key } };
    this.items.set(key, {
      id: key,
      type: type as ItemType,
      status: fields["wp:status"] ?? "unknown",
      hasPassword: Boolean(fields["wp:post_password"]),
      parent:
        parent === "0"
          ? (type === "reply" && meta._bbp_topic_id) || (type === "topic" && meta._bbp_forum_id) || parent
          : parent,
      order: Number(fields["wp:menu_order"]) || 0,
      date: dateOf(fields["wp:post_date_gmt"], fields["wp:post_date"]),
      place: this.#records.add(keyed),
    });
    for (const url of this.urlsOf(keyed)) this.#idByAddress.set(hostOf(url) + plainAddress(url), key);
    // The list is in PHP's serialised form: a position and an id, turn about.
    for (const [, topic = ""] of (meta._bbp_sticky_topics ?? "").matchAll(/i:\d+;(?:i:|s:\d+:")(\d+)/g))
      this.stickyTopics.add(topic);
  }
}

const NOT_WXR = "This is a feed, not a WordPress export. Make one under Tools, Export.";

export function authorNamed(name: string | undefined, address: string | undefined): Author {
  const shown = plainText(name ?? "")
    .replace(/(?<=\S)@\S+/g, "")
    .replace(/[\p{Cc}\s]+/gu, " ");
  return { author: shown.slice(0, 255) || UNKNOWN_AUTHOR, address: address?.slice(0, 255) || undefined };
}

/** A draft's time in UTC is all zeros. Its local time is the nearest that there is. */
export function dateOf(...texts: readonly (string | undefined)[]): string | undefined {
  const times = texts.map((text = "") =>
    /^[1-9]\d{3}-/.test(text) ? Date.parse(`${text.replace(" ", "T")}Z`) : Number.NaN,
  );
  const time = times.find((one) => !Number.isNaN(one));
  return time === undefined ? undefined : new Date(time).toISOString();
}
