import { useQuery } from "@tanstack/react-query";
import { Plus } from "lucide-react";
import type { ReactNode } from "react";
import type { ViewContext } from "../../../client/index.ts";
import { type References, typeNamesOf } from "../../content/content-model.ts";
import { Button, PageBody, reaches, reactView, showDialog } from "../../kit/index.ts";
import "./content.css";
import { PropertyDialog } from "./property-dialog.tsx";
import { PropertyTable } from "./property-table.tsx";
import { Referrers } from "./referrers.tsx";

/** Any content node may begin or cease to refer to this one, and any node may take a referrer with it. */
export const mount = reactView(
  ContentView,
  ({ type, subject }) => subject?.startsWith("8-") === true || /^Node(Deleted|Restored|Moved)$/.test(type),
);

function ContentView({ client, node, at }: ViewContext): ReactNode {
  const isToday = at === undefined;
  const mayEdit = isToday && reaches(node.level, "sysop");
  const { data } = useQuery({
    queryKey: ["references", node.id],
    queryFn: () => client.get<{ result: References }>(`/nodes/${node.id}/queries/references`),
    enabled: isToday,
  });
  const references = isToday ? data?.result : undefined;

  return (
    <PageBody>
      <div className="row wrap">
        <h2>Properties</h2>
        <div className="row wrap grow">
          {typeNamesOf(node.properties).map((name) => (
            <span key={name} className="badge">
              {name}
            </span>
          ))}
        </div>
        {mayEdit && (
          <Button icon={Plus} onPress={() => showDialog(<PropertyDialog client={client} node={node} />)}>
            Add property
          </Button>
        )}
      </div>
      <PropertyTable {...{ client, node, at, mayEdit }} targets={references?.outgoing} />
      {references && <Referrers references={references} />}
    </PageBody>
  );
}
