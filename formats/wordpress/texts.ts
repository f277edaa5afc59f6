import type { AliasMaker } from "../../commands/nodes/aliases.ts";
import { MOVED_PATH, plainAddress } from "../../commands/nodes/aliases.ts";
import { asMarkdownText, plainText } from "../markdown/from-html.ts";
import { parseUrl, relinked } from "../markdown/rewrite.ts";
import { withFootnotes, withPatterns } from "./block-editor.ts";
import { markdownOfPost } from "./post-html.ts";
import type { Item, WordPressExport } from "./read-export.ts";
import type { WxrRecord } from "./read-wxr.ts";
import { standingIn } from "./standing.ts";

/** Turns an export's HTML into Markdown whose links lead to the new places. */
export class Texts {
  readonly #whole: WordPressExport;
  readonly #aliases: AliasMaker;

  constructor(whole: WordPressExport, aliases: AliasMaker) {
    this.#whole = whole;
    this.#aliases = aliases;
  }

  /** The alias of something that had no address: a board that the import makes. */
  aliasOfRole(role: string): string {
    return this.#aliases.on(this.#whole.site, role);
  }

  /** The first is the one by which an item is known again. */
  aliasesOf(record: WxrRecord): string[] {
    return [
      ...new Set(
        this.#whole.urlsOf(record).map((url) => this.#aliases.on(this.#whole.site, plainAddress(url))),
      ),
    ];
  }

  bodyOf(item: Item, record: WxrRecord): string {
    const filed = (["category", "post_tag", "topic-tag"] as const).flatMap((domain) => {
      const names = record.terms
        .filter((term) => term.domain.replace(/^tag$/, "post_tag") === domain)
        .map(({ name }) => asMarkdownText(plainText(name)));
      return names.length > 0
        ? `${domain === "category" ? "Categories" : "Tags"}: ${[...new Set(names)].join(", ")}.`
        : [];
    });
    const stored = record.fields["content:encoded"] || record.fields["excerpt:encoded"] || "";
    const html = withPatterns(stored, (id) => this.#whole.patternOf(id));
    const text = this.markdownOf(item, record, withFootnotes(html, record.meta.footnotes));
    return [text, filed.join(" ")].filter(Boolean).join("\n\n");
  }

  markdownOf(item: Item, record: WxrRecord, html = ""): string {
    const markdown = markdownOfPost(html, (ids) => this.#whole.picturesOf(item, ids));
    return relinked(markdown, (target) => {
      const url = target.startsWith("#")
        ? undefined
        : parseUrl(target, parseUrl(record.fields.link ?? "")?.href);
      const linked = url && this.#whole.itemAt(url);
      if (linked && standingIn(this.#whole, linked).is !== "dropped")
        return `${MOVED_PATH}/${this.aliasesOf(this.#whole.recordOf(linked))[0]}`;
      return URL.canParse(target) ? undefined : url?.href;
    });
  }
}

export function titleOf({ fields }: WxrRecord): string {
  return plainText(fields.title ?? "")
    .replace(/[\p{Cc}\s]+/gu, " ")
    .trim();
}
