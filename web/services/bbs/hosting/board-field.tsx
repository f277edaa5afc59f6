import { type ReactNode, useEffect, useId, useState } from "react";
import type { Client, NodeResource } from "../../../../client/index.ts";
import { Field, reaches } from "../../../kit/index.ts";

interface Props {
  readonly client: Client;
  /** The board that the messages are on. */
  readonly from: string;
  readonly isOptional?: boolean;
}

/** A board's path, with suggestions: the boards that the caller hosts nearby, or those that match what is typed. */
export function BoardField({ client, from, isOptional }: Props): ReactNode {
  const list = useId();
  const [typed, setTyped] = useState("");
  const [boards, setBoards] = useState<readonly NodeResource[]>([]);
  const words = typed.split("/").at(-1)?.trim() ?? "";
  useEffect(() => {
    let isCurrent = true;
    // Without suggestions the path can still be typed, so a failure is not worth telling.
    void suggestions(client, from, words).then(
      (found) => isCurrent && setBoards(found),
      () => undefined,
    );
    return () => {
      isCurrent = false;
    };
  }, [client, from, words]);

  const hosted = boards.filter(
    ({ id, kind, level }) => kind === "board" && id !== from && reaches(level, "host"),
  );
  return (
    <>
      <Field
        label="Board"
        name="board"
        required={!isOptional}
        placeholder={isOptional ? "This board" : "/Games/Chess"}
        hint="Type a board's name, and choose its path."
        list={list}
        onChange={({ target }) => setTyped(target.value)}
      />
      <datalist id={list}>
        {[...new Set(hosted.map(({ id, path }) => path ?? id))].map((path) => (
          <option key={path} value={path} />
        ))}
      </datalist>
    </>
  );
}

async function suggestions(client: Client, from: string, words: string): Promise<NodeResource[]> {
  const { parent } = await client.node(from);
  const lists = words
    ? [client.list<NodeResource>("/search", { q: words, kind: "board" })]
    : ["/boards", ...[from, parent ?? from].map((id) => `/nodes/${id}/children`)].map((path) =>
        client.list<NodeResource>(path, path === "/boards" ? {} : { branches: true }),
      );
  const pages = await Promise.allSettled(lists.map((one) => one.page({ limit: 50 })));
  return pages.flatMap((page) => (page.status === "fulfilled" ? page.value.items : []));
}
