import { Type } from "typebox";
import { typeOf } from "../../commands/decision.ts";
import { checkerOf, schemaFault } from "../../commands/validation.ts";
import { LEVELS } from "../../domain/rights/levels.ts";
import { FIRST_THIRD_PARTY_APP } from "../../domain/tree/node.ts";
import type { Editor, KindManifest } from "../editor.ts";

const Name = Type.String({ pattern: "^[a-z][a-z0-9-]{0,39}$" });
const Text = Type.String({ minLength: 1 });
const Level = Type.Enum([...LEVELS]);
const Anything = Type.Optional(Type.Unknown());
const closed = { additionalProperties: false };

const Property = Type.Object(
  {
    schema: Type.Object({}),
    read: Type.Optional(Level),
    write: Type.Optional(Type.Enum([...LEVELS, null] as string[])),
    unique: Type.Optional(Type.Boolean()),
    required: Type.Optional(Type.Boolean()),
  },
  closed,
);

const Kind = Type.Object({
  name: Name,
  label: Text,
  icon: Text,
  defaultName: Type.String(),
  shape: Type.Enum(["folder", "leaf"]),
  parents: Type.Array(Text, { minItems: 1 }),
  pages: Type.Array(
    Type.Object({ id: Text, title: Text, properties: Type.Record(Type.String(), Property) }, closed),
  ),
  actions: Type.Optional(
    Type.Array(Type.Object({ name: Text, label: Text, level: Level, command: Type.Unknown() })),
  ),
  naming: Type.Optional(Type.Enum(["repeatable", "subject"])),
  body: Type.Optional(Type.Object({ type: Type.Enum(["text", "file"]) })),
  otherProperties: Type.Optional(Property),
  answers: Type.Optional(Type.Array(Text)),
  housekeeping: Type.Optional(Type.Array(Text)),
});

const checkShape = checkerOf(
  Type.Object(
    {
      appId: Type.Integer({ minimum: 1, maximum: 2 ** 31 - 1 }),
      service: Text,
      dataSets: Type.Array(Type.Object({ id: Type.Integer({ minimum: 0, maximum: 65_535 }), name: Text }), {
        minItems: 1,
      }),
      organisation: Type.Enum(["catalog", "tree", "list"]),
      kinds: Type.Array(Kind, { minItems: 1 }),
      commands: Type.Optional(
        Type.Array(
          Type.Object({
            schema: Type.Object({ properties: Type.Object({ type: Type.Object({ const: Text }) }) }),
            decide: Type.Unknown(),
          }),
        ),
      ),
      events: Type.Optional(
        Type.Record(
          Type.String(),
          Type.Object({ description: Text, data: Type.Object({}), sentence: Type.Unknown() }),
          { propertyNames: { pattern: "^[A-Z][A-Za-z0-9]*$" } },
        ),
      ),
      projections: Type.Optional(
        Type.Array(
          Type.Object({
            name: Name,
            version: Type.Integer(),
            collections: Type.Object({}),
            project: Type.Unknown(),
          }),
        ),
      ),
      view: Anything,
      queries: Anything,
      fold: Anything,
      checkEvent: Anything,
      checkChange: Anything,
    },
    closed,
  ),
);

/** The names that the core and the editors loaded so far have claimed. */
export interface Taken {
  readonly editors: readonly Editor[];
  readonly commands: readonly string[];
  readonly events: readonly string[];
  readonly views: readonly string[];
}

/** What is wrong with a third party's editor, if anything is. */
export function faultInManifest(exported: unknown, taken: Taken): string | undefined {
  if (exported === undefined) return "It has no default export.";
  const fault = checkShape(exported);
  if (fault) {
    return fault.path
      ? `In its manifest, "${fault.path}" ${fault.problem}.`
      : `Its default export ${fault.problem}.`;
  }
  const editor = exported as Editor;

  const holder = taken.editors.find(({ appId }) => appId === editor.appId);
  if (holder) return `The application id ${editor.appId} is taken by ${holder.service}.`;
  if (editor.appId < FIRST_THIRD_PARTY_APP) {
    return `Application ids below ${FIRST_THIRD_PARTY_APP} are reserved.`;
  }
  if (editor.view !== undefined && !(editor.view instanceof URL)) {
    return 'Its "view" must be a URL, such as new URL("./view.js", import.meta.url).';
  }
  const all = [...taken.editors, editor];
  return (
    repeated(
      "kind",
      all.flatMap(({ kinds }) => kinds.map(({ name }) => name)),
    ) ??
    repeated("command", [...taken.commands, ...all.flatMap(({ commands = [] }) => commands.map(typeOf))]) ??
    repeated("event", [...taken.events, ...all.flatMap(({ events = {} }) => Object.keys(events))]) ??
    repeated("view", [
      ...taken.views,
      ...all.flatMap(({ projections = [] }) => projections.map(({ name }) => name)),
    ]) ??
    editor.kinds.map((kind) => faultInKind(editor, kind)).find(Boolean) ??
    editor.commands
      ?.map((command) => faultInSchema(`the command ${typeOf(command)}`, command.schema))
      .find(Boolean)
  );
}

function repeated(what: string, names: readonly string[]): string | undefined {
  const name = names.find((one, index) => names.indexOf(one) < index);
  return name && `The ${what} "${name}" is taken.`;
}

function faultInKind({ organisation }: Editor, { name, parents, pages }: KindManifest): string | undefined {
  if (organisation === "list" && parents.includes(name)) {
    return `In a flat list, a ${name} cannot hold another.`;
  }
  const properties = pages.flatMap((page) => Object.entries(page.properties));
  return properties
    .map(([property, { schema }]) => faultInSchema(`the property ${property}`, schema))
    .find(Boolean);
}

function faultInSchema(what: string, schema: object): string | undefined {
  const fault = schemaFault(schema);
  return fault && `The schema of ${what} is not valid: ${fault}.`;
}
