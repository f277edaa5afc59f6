import { Plus, X } from "lucide-react";
import { type ReactNode, useState } from "react";
import { type Client, editorCommand, type NodeResource } from "../../../client/index.ts";
import {
  type ContentProperty,
  MIXIN_TYPES,
  VALUE_TYPES,
  type ValueType,
} from "../../content/content-model.ts";
import {
  Area,
  Button,
  Choice,
  Field,
  FieldError,
  FormDialog,
  IconButton,
  uploadFile,
} from "../../kit/index.ts";

interface Props {
  readonly client: Client;
  readonly node: NodeResource;
  /** The property to edit. Without it, one is added. */
  readonly held?: ContentProperty & { readonly name: string };
}

export function PropertyDialog({ client, node, held }: Props): ReactNode {
  const [name, setName] = useState(held?.name ?? "");
  const [type, setType] = useState<ValueType>(held?.type ?? "String");
  const [multiple, setMultiple] = useState(held?.multiple ?? false);
  const [values, setValues] = useState(held?.values ?? [""]);
  const [files, setFiles] = useState<readonly File[]>([]);
  const shown = multiple ? values : [values[0] ?? ""];

  async function save(): Promise<unknown> {
    if (!held && Object.hasOwn(node.properties, name)) {
      throw new FieldError("name", "The node has this property already.");
    }
    if (type === "Binary") {
      const uploads = await Promise.all(files.map((file) => uploadFile(client, file)));
      const content = multiple ? uploads.map(({ id }) => id) : uploads[0]?.id;
      return client.change(editorCommand({ type: "SetBinary", node: node.id, property: name, content }));
    }
    const plain = multiple ? shown : (shown[0] ?? "");
    const isImplied = type === "String" || name === MIXIN_TYPES;
    const properties = { [name]: isImplied ? plain : { type, [multiple ? "values" : "value"]: plain } };
    const expected = { [name]: held ? (node.properties[name] ?? null) : null };
    return client.change({ type: "SetProperties", node: node.id, properties, expected });
  }

  // Bytes and texts do not turn into each other.
  const types = VALUE_TYPES.filter((one) => !held || (one === "Binary") === (held.type === "Binary"));
  return (
    <FormDialog title={held ? `Edit ${held.name}` : "Add property"} action="Save" onSubmit={save}>
      {!held && (
        <Field
          label="Name"
          name="name"
          required
          value={name}
          onChange={({ target }) => setName(target.value)}
        />
      )}
      <Choice label="Type" value={type} onChange={({ target }) => setType(target.value as ValueType)}>
        {types.map((one) => (
          <option key={one}>{one}</option>
        ))}
      </Choice>
      <Field
        label="A list of values"
        type="checkbox"
        checked={multiple}
        onChange={({ target }) => setMultiple(target.checked)}
      />
      {type === "Binary" ? (
        <Field
          label="File"
          type="file"
          required
          multiple={multiple}
          onChange={({ target }) => setFiles([...(target.files ?? [])])}
        />
      ) : (
        <ValueFields
          values={shown}
          multiple={multiple}
          rows={type === "String" && !multiple ? 4 : 1}
          onChange={setValues}
        />
      )}
    </FormDialog>
  );
}

interface ValueProps {
  readonly values: readonly string[];
  readonly multiple: boolean;
  readonly rows: number;
  onChange(values: readonly string[]): void;
}

/** A field for each value, since a value may have line breaks of its own. */
function ValueFields({ values, multiple, rows, onChange }: ValueProps): ReactNode {
  const replace = (index: number, ...next: string[]): void =>
    onChange(values.flatMap((value, at) => (at === index ? next : value)));
  return (
    <>
      {values.map((value, index) => (
        <div key={index} className="content-value-field">
          <Area
            label={multiple ? `Value ${index + 1}` : "Value"}
            rows={rows}
            value={value}
            onChange={({ target }) => replace(index, target.value)}
          />
          {multiple && (
            <IconButton icon={<X />} label={`Remove value ${index + 1}`} onPress={() => replace(index)} />
          )}
        </div>
      ))}
      {multiple && (
        <div>
          <Button icon={Plus} onPress={() => onChange([...values, ""])}>
            Add value
          </Button>
        </div>
      )}
    </>
  );
}
