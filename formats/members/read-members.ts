import { cleanAddress } from "../../commands/joining/addresses.ts";
import { excerpt, isRefusal } from "../../domain/refusal.ts";
import { yieldIfBusy } from "../../projections/reading/yield-if-busy.ts";
import { readList } from "../csv/cells.ts";
import { HEADER_WITHIN, plain, roleOf } from "../csv/header.ts";
import { readRows } from "../csv/import/read-rows.ts";
import type { ImportFile } from "../importer.ts";
import { unreadable } from "../importer.ts";

const HEADINGS = {
  login: /^(login|loginname|user|username|userlogin|account|handle|nick|nickname)$/,
  email: /^(user|member)?e?mail(address)?$/,
  displayName: /^(displayname|fullname|realname|name)$/,
  groups: /^(user|member)?(group|role)s?(names?)?$/,
};
type Field = keyof typeof HEADINGS;

export interface Member {
  readonly line: number;
  readonly login: string;
  readonly displayName?: string;
  readonly email?: string;
  readonly groups: readonly string[];
}

function columnsIn(headings: readonly string[]): Partial<Record<Field, number>> {
  const found = Object.entries(HEADINGS).map(
    ([field, pattern]) => [field, headings.findIndex((one) => pattern.test(plain(one)))] as const,
  );
  return Object.fromEntries(found.filter(([, index]) => index >= 0));
}

/** A table with names and addresses alone may be a catalog of anything, so it takes logins or groups to tell. */
export function isMembersHeader(line: string): boolean {
  const headings = line.split(/[,;\t|]/, 200);
  const { login, email, groups, displayName } = columnsIn(headings);
  const isTree = headings.some((heading) => /^(parent|path|level|kind)$/.test(roleOf(heading) ?? ""));
  const known = [login, email, groups].filter((index) => index !== undefined).length;
  return (
    !isTree &&
    (known > 1 ||
      (displayName !== undefined && /^(login|username)$/.test(plain(headings[login ?? -1] ?? ""))))
  );
}

export async function readMembers(file: ImportFile): Promise<Member[]> {
  const rows = await readRows(file);
  const at = rows.slice(0, HEADER_WITHIN).findIndex(({ cells }) => {
    const { login, email } = columnsIn(cells);
    return login !== undefined || email !== undefined;
  });
  const header = rows[at];
  if (!header)
    throw unreadable(
      rows[0]?.line ?? 1,
      'No column is headed "login" or "email". The others may be "display name" and "groups".',
    );
  const columns = columnsIn(header.cells);
  const unused = header.cells.filter(
    (heading, index) => heading !== "" && !Object.values(columns).includes(index),
  );
  if (unused.length > 0)
    file.warn(
      `These columns are left out: ${unused
        .slice(0, 30)
        .map((one) => excerpt(one))
        .join(", ")}.`,
    );

  const members: Member[] = [];
  for (const { line, cells } of rows.slice(at + 1)) {
    if (cells.join("\0") === header.cells.join("\0")) continue;
    if (cells.length > header.cells.length) {
      throw unreadable(
        line,
        `The row has ${cells.length} cells, but there are ${header.cells.length} columns. Put quotes round a list of groups.`,
      );
    }
    const cell = (field: Field): string | undefined => cells[columns[field] ?? -1] || undefined;
    const email = cell("email");
    if (email && isRefusal(cleanAddress(email)))
      throw unreadable(line, `${excerpt(email)} is not an e-mail address.`);
    const login = cell("login") ?? email?.split("@")[0];
    if (!login) throw unreadable(line, "The row has neither a login nor an e-mail address.");
    members.push({
      line,
      login: login.normalize("NFC"),
      email,
      displayName: cell("displayName")?.replace(/[\t\r\n]+/g, " "),
      groups: readList(cell("groups") ?? ""),
    });
    await yieldIfBusy();
  }
  return members;
}
