import { CompactMap } from "../../commands/compact-map/compact-map.ts";
import { invalid, Refused } from "../../domain/refusal.ts";
import { UNKNOWN_AUTHOR } from "../../projections/reading/reading.ts";
import type { ImportFile } from "../importer.ts";
import { plainText } from "../markdown/from-html.ts";
import { SpooledMap } from "../spool.ts";
import { JoinedLines } from "../text/joined-lines.ts";
import { commentText, postText, tagsIn } from "./dialect.ts";
import type { Row } from "./read-rows.ts";
import { dateIn, eachRow, idIn } from "./read-rows.ts";

const [QUESTION, ANSWER] = ["1", "2"];
/** The kinds of history that hold a post's whole text: as first written, as edited, and as rolled back. */
const TEXT_REVISIONS = ["2", "5", "8"];
const PASSED_OVER: Readonly<Record<string, string>> = {
  3: "tag wiki rows",
  4: "tag wiki rows",
  5: "tag wiki rows",
};

/** A question, an answer or a comment. */
export interface Entry {
  readonly line: number;
  readonly id: string;
  /** The id of the post that it answers or comments on. */
  readonly on?: string;
  readonly date: string;
  readonly user?: string;
  readonly author: string;
  readonly text: string;
  readonly licence?: string;
  readonly tags?: readonly string[];
  readonly isClosed?: boolean;
  readonly isEdited?: boolean;
}

/** What others need to know of a post. */
export interface Post {
  readonly id: string;
  readonly date: string;
  /** Of a question. */
  readonly title?: string;
  readonly accepted?: string;
  /** Of an answer: its question's id. */
  readonly on?: string;
}

/** A dump, checked in full and kept on disk. Memory holds only where each post is. */
export interface Dump {
  readonly questions: Iterable<Entry>;
  readonly answers: Iterable<Entry>;
  readonly comments: Iterable<Entry>;
  /** The time of its first post, which tells one site's users and addresses from another's. */
  readonly site: string;
  /** The comments' lines are numbered on from the posts'. */
  readonly lines: JoinedLines;
  post(id: string): Post | undefined;
}

export async function readDump(file: ImportFile): Promise<Dump> {
  const posts = new SpooledMap<Post>(file.spool());
  // Read apart, so that the function below keeps none of what only the reading needs.
  return { ...(await readEntries(file, posts)), post: (id) => posts.get(id) };
}

async function readEntries(file: ImportFile, posts: SpooledMap<Post>): Promise<Omit<Dump, "post">> {
  const [questions, answers, comments] = [file.spool<Entry>(), file.spool<Entry>(), file.spool<Entry>()];
  const names = new CompactMap();
  const hasUsers = await eachRow(file, "users", (row, line) => {
    names.set(idIn(row, "Id", line), plainText(row.DisplayName ?? ""));
  });
  const typed = await readHistory(file);
  const entryOf = (row: Row, line: number, user: string | undefined, formerName: string | undefined) => ({
    line,
    id: idIn(row, "Id", line),
    date: dateIn(row, line),
    user: user || undefined,
    author: ((user && names.get(user)) || formerName || (user ? `user${user}` : UNKNOWN_AUTHOR)).slice(
      0,
      255,
    ),
    licence: row.ContentLicense,
  });

  let site: string | undefined;
  let lastLine = 0;
  const hasPosts = await eachRow(file, "posts", (row, line) => {
    const type = idIn(row, "PostTypeId", line);
    const entry = entryOf(row, line, row.OwnerUserId, row.OwnerDisplayName);
    const { id, date } = entry;
    lastLine = line;
    if (site === undefined || date < site) site = date;
    if (type !== QUESTION && type !== ANSWER)
      return file.passOver(PASSED_OVER[type] ?? "rows that are neither questions nor answers");
    if (row.DeletionDate) return file.passOver("deleted posts");
    if (posts.has(id)) return file.passOver("rows whose id has come before");
    const post = Object.assign(entry, {
      text: postText(typed.get(id)?.text, row.Body ?? ""),
      isEdited: isEditedByOther(row),
    });
    if (type === QUESTION) {
      questions.add(Object.assign(post, { tags: tagsIn(row.Tags), isClosed: Boolean(row.ClosedDate) }));
      posts.set(id, { id, date, title: row.Title ?? "", accepted: row.AcceptedAnswerId });
    } else {
      const on = idIn(row, "ParentId", line);
      answers.add(Object.assign(post, { on }));
      posts.set(id, { id, date, on });
    }
  });
  if (!hasPosts)
    throw new Refused(
      invalid("file", "There is no Posts.xml. Import the dump's whole folder, or a zip of it."),
    );
  if (!hasUsers) file.warn("There is no Users.xml, so authors are known by their numbers only.");

  await eachRow(file, "comments", (row, line) => {
    const entry = entryOf(row, line, row.UserId, row.UserDisplayName);
    comments.add(
      Object.assign(entry, {
        line: lastLine + line,
        on: idIn(row, "PostId", line),
        text: commentText(row.Text ?? ""),
      }),
    );
  });
  const lines = new JoinedLines();
  lines.add({ name: "Posts.xml" }, 0);
  lines.add({ name: "Comments.xml" }, lastLine);
  return { questions, answers, comments, lines, site: site ?? "" };
}

function isEditedByOther({ LastEditorUserId, LastEditorDisplayName, OwnerUserId }: Row): boolean {
  return Boolean(LastEditorUserId ? LastEditorUserId !== OwnerUserId : LastEditorDisplayName);
}

/** The latest text of each post. */
async function readHistory(file: ImportFile): Promise<SpooledMap<{ date: string; text: string }>> {
  const typed = new SpooledMap<{ date: string; text: string }>(file.spool());
  await eachRow(file, "posthistory", (row, line) => {
    if (!TEXT_REVISIONS.includes(row.PostHistoryTypeId ?? "") || row.Text === undefined) return;
    const [id, date] = [idIn(row, "PostId", line), dateIn(row, line)];
    if (date >= (typed.get(id)?.date ?? "")) typed.set(id, { date, text: row.Text });
  });
  return typed;
}
