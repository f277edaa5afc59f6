import { useQuery } from "@tanstack/react-query";
import { RefreshCw } from "lucide-react";
import type { ReactNode } from "react";
import type { ViewStatus } from "../../../client/index.ts";
import { Awaiting, attempt, Button, counted, Table } from "../../kit/index.ts";
import { client } from "../../window/client.ts";

const POLL_MS = 700;

export function ViewsPage(): ReactNode {
  const views = useQuery({
    queryKey: ["views"],
    queryFn: () => client.get<{ items: ViewStatus[]; position: number }>("/views"),
    // A view's progress is no event, so the feed does not tell of it.
    refetchInterval: POLL_MS,
  });
  if (!views.data) return <Awaiting query={views} />;
  const { items, position } = views.data;
  const rebuild = (view?: string): Promise<void> =>
    attempt(async () => {
      await client.request("POST", "/views/rebuild", { json: { view } });
      await views.refetch();
    });

  return (
    <>
      <div className="row">
        <p className="grow muted">
          The log is at position {position.toLocaleString()}. A view is rebuilt from it beside the live one,
          while everybody goes on working.
        </p>
        <Button icon={RefreshCw} onPress={() => rebuild()}>
          Rebuild all
        </Button>
      </div>
      <Table
        label="Views"
        rows={items}
        keyOf={({ name }) => name}
        columns={{
          View: ({ name }) => name,
          Position: (view) => view.position.toLocaleString(),
          Lag: ({ lag }) => (lag > 0 ? counted(lag, "event") : "None"),
          State: (view) => <State view={view} head={position} />,
          Actions: ({ name, state }) => (
            <Button
              aria-label={`Rebuild ${name}`}
              isDisabled={state === "rebuilding"}
              onPress={() => rebuild(name)}
            >
              Rebuild
            </Button>
          ),
        }}
      />
    </>
  );
}

function State({
  view: { name, state, rebuilt = 0, error },
  head,
}: {
  view: ViewStatus;
  head: number;
}): ReactNode {
  if (state === "live") return <span className="badge good">Live</span>;
  if (state === "failed") {
    return (
      <>
        <span className="badge bad">Failed</span> {error}
      </>
    );
  }
  return (
    <span className="row">
      <progress aria-label={`Rebuilding ${name}`} value={rebuilt} max={head} />
      Rebuilding, {Math.floor((100 * rebuilt) / head)}%
    </span>
  );
}
