import { Plus, X } from "lucide-react";
import { type ReactNode, useState } from "react";
import { editorCommand } from "../../client/index.ts";
import { Button, Choice, Field, FormDialog, type Values } from "../kit/index.ts";
import { client } from "../window/client.ts";
import type { NodeType } from "./content-model.ts";
import "./type-dialog.css";
import { DefinitionFields, type Draft, definitionOf, draftOf } from "./definition-fields.tsx";

const USES = { primary: "Primary type", mixin: "Mixin, added beside a primary type" };

interface Props {
  /** The type to edit. Without it, one is defined. */
  readonly type?: NodeType;
  readonly others: readonly NodeType[];
}

export function TypeDialog({ type, others }: Props): ReactNode {
  const [supertypes, setSupertypes] = useState(type?.supertypes ?? []);
  const [drafts, setDrafts] = useState<readonly Draft[]>(() => (type?.properties ?? []).map(draftOf));

  const save = ({ name, label, use, abstract, open }: Values): Promise<unknown> =>
    client.change(
      editorCommand({
        type: "DefineNodeType",
        name,
        label,
        mixin: use === "mixin" || undefined,
        abstract: abstract && true,
        open: open && true,
        children: type?.children,
        supertypes: supertypes.length > 0 ? supertypes : undefined,
        properties: drafts.map(definitionOf),
        expected: type ?? null,
      }),
    );

  return (
    <FormDialog title={type ? `Edit ${type.name}` : "New type"} size="large" action="Save" onSubmit={save}>
      <div className="type-fields wide">
        <Field
          label="Name"
          name="name"
          required
          readOnly={type !== undefined}
          defaultValue={type?.name}
          hint="One word, such as Product or shop:product."
        />
        <Field label="Label" name="label" defaultValue={type?.label} hint="What the New menu calls it." />
        <Choice label="Use" name="use" defaultValue={type?.mixin ? "mixin" : "primary"}>
          {Object.entries(USES).map(([use, label]) => (
            <option key={use} value={use}>
              {label}
            </option>
          ))}
        </Choice>
        <Choice
          label="Supertypes"
          name="supertypes"
          value=""
          hint="mix:referenceable lets other nodes refer to it."
          onChange={({ target }) => setSupertypes([...supertypes, target.value])}
        >
          <option value="">Add…</option>
          {others
            .filter(({ name }) => !supertypes.includes(name))
            .map(({ name }) => (
              <option key={name}>{name}</option>
            ))}
        </Choice>
      </div>
      {supertypes.length > 0 && (
        <div className="row wrap">
          <span className="muted">Inherits from</span>
          {supertypes.map((name) => (
            <Button
              key={name}
              icon={X}
              aria-label={`Stop inheriting from ${name}`}
              onPress={() => setSupertypes(supertypes.filter((other) => other !== name))}
            >
              {name}
            </Button>
          ))}
        </div>
      )}
      <div className="row wrap">
        <Field label="Allow other properties too" name="open" type="checkbox" defaultChecked={type?.open} />
        <Field label="Only as a supertype" name="abstract" type="checkbox" defaultChecked={type?.abstract} />
      </div>
      {drafts.map((draft, index) => (
        <DefinitionFields
          key={draft.key}
          index={index}
          draft={draft}
          onChange={(...next) => setDrafts(drafts.flatMap((other) => (other === draft ? next : other)))}
        />
      ))}
      <div>
        <Button icon={Plus} onPress={() => setDrafts([...drafts, draftOf({ name: "", type: "String" })])}>
          Add property
        </Button>
      </div>
    </FormDialog>
  );
}
