import { Box } from "lucide-react";
import type { ReactNode } from "react";
import { type Client, editorCommand, type NodeResource } from "../../../client/index.ts";
import {
  type ContentProperty,
  isReference,
  type ListedReference,
  PRIMARY_TYPE,
  propertiesOf,
  slotsOf,
} from "../../content/content-model.ts";
import { Empty, MoreMenu, showDialog, sizeOf, Table } from "../../kit/index.ts";
import { PropertyDialog } from "./property-dialog.tsx";
import { NodeLink } from "./referrers.tsx";

interface Props {
  readonly client: Client;
  readonly node: NodeResource;
  readonly at?: number;
  readonly mayEdit: boolean;
  readonly targets?: readonly ListedReference[];
}

export function PropertyTable(props: Props): ReactNode {
  const { client, node, mayEdit } = props;
  const rows = propertiesOf(node.properties)
    .filter(([name]) => name !== PRIMARY_TYPE)
    .map(([name, property]) => ({ name, ...property }));
  if (rows.length === 0) return <Empty icon={Box} title="This node has no properties" />;

  const remove = ({ name, type }: (typeof rows)[number]): Promise<unknown> =>
    client.change(
      type === "Binary"
        ? editorCommand({ type: "SetBinary", node: node.id, property: name, content: null })
        : { type: "SetProperties", node: node.id, properties: { [name]: null } },
    );
  const actions = (row: (typeof rows)[number]): ReactNode => (
    <MoreMenu
      label={`Actions for ${row.name}`}
      groups={[
        [{ label: "Edit…", run: () => showDialog(<PropertyDialog {...{ client, node }} held={row} />) }],
        [{ label: "Remove", danger: true, run: () => remove(row) }],
      ]}
    />
  );

  return (
    <Table
      label="Properties"
      rows={rows}
      keyOf={({ name }) => name}
      columns={{
        Name: ({ name }) => name,
        Type: ({ type, multiple }) => <span className="muted">{multiple ? `${type} list` : type}</span>,
        Value: (row) => <Values {...props} property={row} />,
        ...(mayEdit && { Actions: actions }),
      }}
    />
  );
}

function Values({
  client,
  node,
  at,
  targets,
  property,
}: Props & { property: ContentProperty & { readonly name: string } }): ReactNode {
  const { name, type, values } = property;
  const slots = slotsOf(name, property);
  const shown = (value: string, slot?: string): ReactNode => {
    if (slot) {
      return (
        <a href={client.urlOf(`/nodes/${node.id}/content`, { slot, at })} download={node.name}>
          Download ({sizeOf(Number(value))})
        </a>
      );
    }
    const reference = isReference(type) ? targets?.find(({ uuid }) => uuid === value) : undefined;
    if (reference?.node) return <NodeLink node={reference.node} />;
    if (reference) {
      return (
        <>
          {value} <span className="muted">(not found)</span>
        </>
      );
    }
    return value === "" ? <span className="muted">Empty</span> : value;
  };
  if (values.length === 0) return <span className="muted">No values</span>;
  return values.map((value, index) => (
    <div key={index} className="content-value">
      {shown(value, slots[index])}
    </div>
  ));
}
