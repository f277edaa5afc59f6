import { useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import type { EditorStatus } from "../../../client/index.ts";
import { Awaiting, capital, Table } from "../../kit/index.ts";
import { client } from "../../window/client.ts";

const ADVICE: Record<EditorStatus["state"], string> = {
  loaded: "",
  faulty: "Its code has thrown an error. The rest of the site goes on.",
  skipped: "It could not be loaded. Mend it, and restart the server.",
  missing: "Its nodes can be read, but not edited, until the server is started with it.",
};

export function EditorsPage(): ReactNode {
  const editors = useQuery({
    queryKey: ["editors"],
    queryFn: () => client.get<{ items: EditorStatus[] }>("/editors"),
  });
  if (!editors.data) return <Awaiting query={editors} />;
  return (
    <>
      <p className="muted">
        Each service has an editor, which brings its kinds of node. Add one with{" "}
        <code>sysop serve --editor</code>.
      </p>
      <Table
        label="Editors"
        rows={editors.data.items}
        keyOf={(_, index) => index}
        columns={{
          Service: ({ service }) => service,
          State: ({ state, error }) => (
            <>
              <span className={state === "loaded" ? "badge good" : "badge bad"}>{capital(state)}</span>
              <div className="muted small">
                {error} {ADVICE[state]}
              </div>
            </>
          ),
          "Application id": ({ appId }) => appId,
          Kinds: ({ kinds }) => kinds.join(", "),
          Source: ({ source }) => source,
        }}
      />
    </>
  );
}
