import { useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import type { DifferenceResource } from "../../../client/index.ts";
import { diffLines, nearChanges } from "../../../domain/line-diff.ts";
import { labelOfField } from "../../../domain/proposals/wording.ts";
import { Awaiting, sizeOf, Table, textOf } from "../../kit/index.ts";
import { kindNamed, nameOf } from "../../nodes/kinds.ts";
import { useNode } from "../../nodes/queries.ts";
import { client } from "../../window/client.ts";

const MOST_ROWS = 30;

/** Two positions. */
export interface Span {
  readonly before: number;
  readonly after: number;
}

/** Old and new values side by side, and for a body its changed lines. */
export function Differences({ diff, span }: { diff: readonly DifferenceResource[]; span: Span }): ReactNode {
  // A place among siblings is a sort key, which means nothing to a reader.
  const values = diff.filter(({ field }) => field !== "order" && field !== "body");
  const isOfSeveral = new Set(diff.map(({ node }) => node)).size > 1;
  const side = ({ node, field }: DifferenceResource, value: unknown, at: number): ReactNode => {
    if (value === null) return null;
    if (field === "parent") return <NameAt id={String(value)} at={at} asPath />;
    return field === "subject" ? <NameAt id={node} at={at} /> : textOf(value);
  };
  return (
    <>
      {values.length > 0 && (
        <Table
          label="Before and after"
          rows={values.slice(0, MOST_ROWS)}
          keyOf={(_, index) => index}
          columns={{
            ...(isOfSeveral && {
              Of: ({ node }: DifferenceResource) => <NameAt id={node} at={span.after} />,
            }),
            Field: ({ field }) => labelOfField(field),
            Before: (row) => <del>{side(row, row.from, span.before)}</del>,
            After: (row) => <ins>{side(row, row.to, span.after)}</ins>,
          }}
        />
      )}
      {values.length > MOST_ROWS && <p className="muted">and {values.length - MOST_ROWS} more values</p>}
      {diff.map(
        ({ field, node }) => field === "body" && node && <BodyDiff key={node} id={node} span={span} />,
      )}
    </>
  );
}

function NameAt({ id, at, asPath }: { id: string | null; at: number; asPath?: boolean }): ReactNode {
  const { data, error } = useNode(id, at);
  if (!data) return error && id;
  return (asPath && data.path) || nameOf(data);
}

function BodyDiff({ id, span }: { id: string; span: Span }): ReactNode {
  const bodies = useQuery({
    queryKey: ["bodies", id, span],
    queryFn: () => Promise.all([bodyAt(id, span.before), bodyAt(id, span.after)]),
    meta: { still: true },
  });
  if (!bodies.data) return <Awaiting query={bodies} />;
  return <LineDiff before={bodies.data[0]} after={bodies.data[1]} />;
}

export function LineDiff({ before, after }: { before: string; after: string }): ReactNode {
  return (
    <div className="line-diff">
      {nearChanges(diffLines(before, after)).map((line, index) => {
        const Line = ({ same: "div", removed: "del", added: "ins" } as const)[line?.mark ?? "same"];
        const key = `${index}`;
        return <Line key={key}>{line?.text ?? "⋯"}</Line>;
      })}
    </div>
  );
}

/** A text, or for a file a line that describes it. */
async function bodyAt(id: string, at: number): Promise<string> {
  const { kind, content, name } = await client.node(id, { at });
  if (!content?.body) return "";
  if (kindNamed(kind)?.body === "text") return (await client.content(id, { at })).text();
  const { fileName = name, size, sha256 } = content.body;
  return `${fileName}, ${sizeOf(size)}, SHA-256 ${sha256.slice(0, 16)}…`;
}
