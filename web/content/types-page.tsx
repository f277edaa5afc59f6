import { useQuery } from "@tanstack/react-query";
import { Plus, Shapes } from "lucide-react";
import type { ReactNode } from "react";
import { editorCommand } from "../../client/index.ts";
import { send } from "../actions/send.ts";
import { Awaiting, Button, Empty, MoreMenu, showDialog, Table } from "../kit/index.ts";
import { client } from "../window/client.ts";
import type { NodeType } from "./content-model.ts";
import { TypeDialog } from "./type-dialog.tsx";

const COLUMNS = {
  Name: ({ name, label }: NodeType) => (
    <>
      {name} {label && label !== name && <span className="muted">{label}</span>}
    </>
  ),
  Use: ({ mixin, abstract }: NodeType) => (
    <span className="unbroken">{abstract ? "Supertype only" : mixin ? "Mixin" : "Primary type"}</span>
  ),
  Supertypes: ({ supertypes = [] }: NodeType) => supertypes.join(", "),
  Properties: ({ properties = [], open }: NodeType) =>
    [
      ...properties.map(({ name, mandatory }) => (mandatory ? `${name} (mandatory)` : name)),
      ...(open ? ["any other"] : []),
    ].join(", "),
};

export function TypesPage(): ReactNode {
  const types = useQuery({
    queryKey: ["node-types"],
    queryFn: () => client.get<Record<"defined" | "standard", NodeType[]>>("/node-types"),
  });
  if (!types.data) return <Awaiting query={types} />;
  const { defined, standard } = types.data;

  const edit = (type?: NodeType): Promise<void> =>
    showDialog(
      <TypeDialog type={type} others={[...defined, ...standard].filter((other) => other !== type)} />,
    );
  const actions = (type: NodeType): ReactNode => (
    <MoreMenu
      label={`Actions for ${type.name}`}
      groups={[
        [{ label: "Edit…", run: () => edit(type) }],
        [{ label: "Remove", danger: true, run: () => remove(type) }],
      ]}
    />
  );

  return (
    <>
      <div className="row">
        <p className="grow muted">
          A primary type appears in the New menu, with a sheet made from its properties.
        </p>
        <Button look="primary" icon={Plus} onPress={() => edit()}>
          New type
        </Button>
      </div>
      {defined.length > 0 ? (
        <Table
          label="Defined types"
          rows={defined}
          keyOf={({ name }) => name}
          columns={{ ...COLUMNS, Actions: actions }}
        />
      ) : (
        <Empty icon={Shapes} title="No types are defined yet">
          Define one, such as a product or an event, and sysops can create it in their folders.
        </Empty>
      )}
      <details>
        <summary>Standard types</summary>
        <Table label="Standard types" rows={standard} keyOf={({ name }) => name} columns={COLUMNS} />
      </details>
    </>
  );
}

function remove({ name }: NodeType): Promise<unknown> {
  return send([editorCommand({ type: "RemoveNodeType", name })], { done: `Removed the type ${name}.` });
}
