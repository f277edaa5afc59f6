import { sha256Of } from "../../commands/content.ts";
import type { JobStep } from "../../commands/decision.ts";
import { aliasMaker, MOVED_PATH, plainAddress } from "../../commands/nodes/aliases.ts";
import { yieldIfBusy } from "../../projections/reading/yield-if-busy.ts";
import type { Importer, ImportTask } from "../importer.ts";
import { codeSpan } from "../markdown/code.ts";
import { hostOf, parseUrl, relinked } from "../markdown/rewrite.ts";
import { boardOf, MessageMerge } from "../messages/message-merge.ts";
import { stepFor } from "../tree/entry.ts";
import { rootElementOf } from "../xml/read-xml.ts";
import { creditFor } from "./credit.ts";
import { findHost, isSameSite } from "./find-host.ts";
import type { Dump, Entry, Post } from "./read-dump.ts";
import { readDump } from "./read-dump.ts";
import { tableOf } from "./read-rows.ts";

const TABLES = ["posts", "posthistory", "comments", "users"];
const UNUSED_TABLES = ["badges", "votes", "tags", "postlinks"];
/** Reserved, like `NO_HOST`. Ids and authors' addresses are made up under it. */
const MADE_UP = "stackexchange.invalid";

/** A site's data dump: a table in each file, and a row in each element. */
export const stackExchangeImporter: Importer = {
  name: "stackexchange",
  label: "Stack Exchange data dump",
  options: [{ name: "site", description: "The address of the site that it came from, for credit and links" }],
  takesSeveral: true,

  recognises: (start) =>
    [...TABLES, ...UNUSED_TABLES].includes(rootElementOf(start)?.toLowerCase() ?? "") &&
    /<row\s+Id=|<(posts|comments|posthistory)(\s*\/>|>\s*<\/)/.test(start),

  async read(file) {
    const dump = await readDump(file);
    for (const source of file.source.files ?? []) {
      const table = (await tableOf(source)) ?? "";
      if (UNUSED_TABLES.includes(table)) file.passOver(`the table of ${table}`);
    }
    const host = await findHost(file, dump);
    if (!host)
      file.warn(
        'The dump does not name its site. Give the option "site", so that credits link to the originals, as the licence asks.',
      );
    const aliases = await aliasMaker(file.reading.vault);
    const origin = { dump, host, aliasOf: (id: string) => aliases.on(dump.site, `/q/${id}`) };
    return dump.lines.around({ makes: { kind: "board" }, steps: (task) => stepsOf(task, origin) });
  },
};

interface Origin {
  readonly dump: Dump;
  readonly host: string | undefined;
  aliasOf(id: string): string;
}

async function* stepsOf(task: ImportTask, origin: Origin): AsyncGenerator<JobStep> {
  const { dump } = origin;
  const board = boardOf(task);
  const merge = new MessageMerge(task);
  const known = await merge.messagesOn(board);
  const site = sha256Of(dump.site).slice(0, 8);

  for (const kind of ["questions", "answers", "comments"] as const) {
    for (const entry of dump[kind]) {
      await yieldIfBusy();
      const above = postsAbove(dump, entry.on);
      const question = kind === "questions" ? dump.post(entry.id) : above.at(-1);
      if (question?.title === undefined) {
        task.passOver(`${kind} whose post is not in the dump`);
        continue;
      }
      const { line, id, date, author, user } = entry;
      const messageId = messageIdOf(kind === "comments" ? "comment" : "post", entry);
      const answers = above.map((post) => messageIdOf("post", post));
      if (!(await merge.lacks(board, { messageId, answers, line }))) continue;

      // The title is its asker's, so it does not come back with a reply once they have been erased.
      const subject =
        kind === "questions"
          ? question.title
          : known.get(answers.at(-1) ?? "")
            ? `Re: ${question.title}`
            : "";
      const node = yield* merge.add(board, {
        line,
        messageId,
        answers,
        date,
        author,
        subject,
        address: user && `user${user}.${site}@${MADE_UP}`,
        body: bodyOf(
          origin,
          entry,
          kind === "comments" ? `/posts/comments/${id}` : `/${kind === "questions" ? "q" : "a"}/${id}`,
          kind === "answers" && question.accepted === id,
        ),
        format: "markdown",
        aliases: kind === "comments" ? undefined : [origin.aliasOf(id)],
        attachments: [],
      });
      if (entry.isClosed)
        yield stepFor({ line }, { type: "SetProperties", node, properties: { closed: true } });
    }
  }
  merge.finish();
}

/** Every site counts from 1, so the time is part of the id. */
function messageIdOf(table: string, { id, date }: { id: string; date: string }): string {
  return `${table}-${id}.${Date.parse(date)}@${MADE_UP}`;
}

/** The post with an id, and its question if it is an answer. */
function postsAbove(dump: Dump, id: string | undefined): Post[] {
  const nearest = id === undefined ? undefined : dump.post(id);
  const question = nearest?.on === undefined ? undefined : dump.post(nearest.on);
  return [nearest, question].filter((post) => post !== undefined);
}

function bodyOf(origin: Origin, entry: Entry, path: string, isAccepted: boolean): string {
  const notes = [
    isAccepted && "**Accepted answer.**",
    entry.tags?.length && `Tags: ${entry.tags.map(codeSpan).join(", ")}.`,
    creditFor(entry, path, origin.host),
  ];
  return `${relinked(entry.text, (target) => newTarget(origin, target))}\n\n${notes.filter(Boolean).join(" ")}`;
}

function newTarget({ dump, host, aliasOf }: Origin, target: string): string | undefined {
  const isRelative = /^\/(?!\/)/.test(target);
  const url = parseUrl(target, `https://${host ?? MADE_UP}`);
  if (!url || !(isRelative || (/\/\//.test(target) && host && isSameSite(hostOf(url), host))))
    return undefined;
  const id = /^\/q\/(\d+)$/.exec(plainAddress(url))?.[1];
  if (id && dump.post(id)) return `${MOVED_PATH}/${aliasOf(id)}`;
  return isRelative && host ? url.href : undefined;
}
