import { RefreshCw, ShieldCheck } from "lucide-react";
import type { ReactNode } from "react";
import type { DenialResource } from "../../../client/index.ts";
import { Button, Empty, Paged, Table, usePages, When } from "../../kit/index.ts";
import { useNode } from "../../nodes/queries.ts";
import { client } from "../../window/client.ts";
import { nodeAddress } from "../../window/location.ts";

export function DenialsPage(): ReactNode {
  const pages = usePages(["denials"], client.list<DenialResource>("/audit/denials"));
  const empty = (
    <Empty icon={ShieldCheck} title="Nothing has been refused">
      Attempts without the needed level, and failed sign-ins, will show here.
    </Empty>
  );
  return (
    <>
      <div className="row">
        <p className="grow muted">
          Refused attempts and failed sign-ins. Only the latest are kept, outside the log.
        </p>
        <Button icon={RefreshCw} onPress={() => pages.refetch()}>
          Refresh
        </Button>
      </div>
      <Paged pages={pages} empty={empty}>
        <Table
          label="Denials"
          rows={pages.items}
          keyOf={({ id }) => id}
          columns={{
            When: ({ at }) => <When at={at} />,
            Who: ({ actor }) => actor?.displayName ?? <span className="muted">Unknown</span>,
            From: ({ address }) => address,
            Tried: ({ route, command, node }) => (
              <>
                {command ?? route} {node && <Target name={node} />}
              </>
            ),
            Answer: ({ code, others }) =>
              others ? `${code}, and ${others.toLocaleString()} more just after` : code,
          }}
        />
      </Paged>
    </>
  );
}

/** The node as the attempt named it, by id or by path. It may never have existed. */
function Target({ name }: { name: string }): ReactNode {
  const node = useNode(name).data;
  return node ? <a href={nodeAddress(node.id)}>{node.path ?? name}</a> : name;
}
