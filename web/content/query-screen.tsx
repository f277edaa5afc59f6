import { useMutation } from "@tanstack/react-query";
import { DatabaseSearch, Play, SearchX } from "lucide-react";
import { type KeyboardEvent, type ReactNode, useRef } from "react";
import { type QueryResult, type QueryRow, SysopError } from "../../client/index.ts";
import { Screen } from "../frame/screen.tsx";
import { Area, Button, Empty, messageOf, Table, useKept } from "../kit/index.ts";
import { client } from "../window/client.ts";

const EXAMPLE = "SELECT * FROM [nt:base] AS node\nWHERE ISDESCENDANTNODE('/')\nORDER BY NAME()";

interface Asked {
  readonly statement: string;
  /** Where each page so far began, the present one last. */
  readonly offsets: readonly number[];
}

export default function QueryScreen(): ReactNode {
  const [statement = EXAMPLE, setStatement] = useKept<string>("query");
  const box = useRef<HTMLTextAreaElement>(null);
  const query = useMutation({
    mutationFn: (asked: Asked) => client.query(asked.statement, { offset: asked.offsets.at(-1) }),
    onError: (error) => box.current && pointAt(box.current, error),
  });

  function run(): void {
    query.mutate({ statement, offsets: [0] });
  }
  function onKeyDown(event: KeyboardEvent): void {
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) run();
  }

  return (
    <Screen title="Query" about="Ask the content repository, in JCR-SQL2." icon={<DatabaseSearch />}>
      <Area
        label="JCR-SQL2 statement"
        className="mono"
        rows={5}
        spellCheck={false}
        hint="Only content nodes that you may open take part. Ctrl+Enter runs it."
        error={query.error && messageOf(query.error)}
        ref={box}
        value={statement}
        onChange={({ target }) => setStatement(target.value)}
        onKeyDown={onKeyDown}
      />
      <div>
        <Button look="primary" icon={Play} isPending={query.isPending} onPress={run}>
          Run
        </Button>
      </div>
      {query.isSuccess && <Results result={query.data} asked={query.variables} ask={query.mutate} />}
    </Screen>
  );
}

/** Puts the caret where a syntax error is. */
function pointAt(box: HTMLTextAreaElement, error: unknown): void {
  const { line, column } = (error instanceof SysopError ? error.problem : {}) as Partial<
    Record<"line" | "column", number>
  >;
  if (!line || !column) return;
  const lines = box.value.split("\n", line);
  const last = [...(lines.pop() ?? "")].slice(0, column - 1).join("");
  const at = [...lines, last].join("\n").length;
  box.focus();
  box.setSelectionRange(at, at + 1);
}

interface ResultProps {
  readonly result: QueryResult;
  readonly asked: Asked;
  ask(asked: Asked): void;
}

function Results({ result: { columns, selectors, rows, more }, asked, ask }: ResultProps): ReactNode {
  const { offsets } = asked;
  const offset = offsets.at(-1) ?? 0;
  if (rows.length === 0) return <Empty icon={SearchX} title="No node matches" />;

  const pathOf = (selector: string) => (row: QueryRow) => {
    const path = row.paths[selector];
    return path && path === row.path ? <a href={`/n/${row.id}`}>{path}</a> : path;
  };
  const cells = [
    ...selectors.map((selector) => [`Path of ${selector}`, pathOf(selector)]),
    // The space keeps a column that a user called "2" or "Actions" in its place, and ordinary.
    ...columns.map((column) => [`${column} `, ({ values }: QueryRow) => String(values[column] ?? "")]),
  ];
  return (
    <>
      <div className="row">
        <p className="grow muted" role="status">
          Rows {(offset + 1).toLocaleString()} to {(offset + rows.length).toLocaleString()}
          {more && ", and there are more"}
        </p>
        {offset > 0 && (
          <Button onPress={() => ask({ ...asked, offsets: offsets.slice(0, -1) })}>Previous</Button>
        )}
        {more && (
          <Button onPress={() => ask({ ...asked, offsets: [...offsets, offset + rows.length] })}>Next</Button>
        )}
      </div>
      <Table label="Results" rows={rows} keyOf={(_, index) => index} columns={Object.fromEntries(cells)} />
    </>
  );
}
