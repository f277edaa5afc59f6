import {
  type Client,
  type Command,
  type EditorDescription,
  type NodeResource,
  SysopError,
} from "../../client/index.ts";

/** The root has no name: its title is the property `siteName`. */
export type Field = "name" | "siteName" | "description" | "body";
export type Values = Partial<Record<Field, string>>;

/** What this reader may edit on a node, in the order of the page. */
export function editableFields({ actions, pages, kind }: EditorDescription): Field[] {
  const may = (action: string): boolean => actions.some(({ name }) => name === action);
  const maySet = (name: string): boolean =>
    pages.some(({ schema }) => schema.properties[name]?.readOnly === false);
  const allowed: [Field, boolean][] = [
    ["name", may("rename")],
    ["siteName", kind?.name === "root" && maySet("siteName")],
    ["description", maySet("description")],
    ["body", may("edit") && kind?.body === "text"],
  ];
  return allowed.flatMap(([field, isAllowed]) => (isAllowed ? [field] : []));
}

/** The state that an edit started from, and the way to save the edit against it. */
export class Draft {
  readonly #client: Client;
  readonly #fields: readonly Field[];
  #node: NodeResource;
  #base: Values;

  private constructor(client: Client, fields: readonly Field[], node: NodeResource, base: Values) {
    this.#client = client;
    this.#fields = fields;
    this.#node = node;
    this.#base = base;
  }

  /** The node is read before its text, so the version can be too old for the text but never too new. */
  static async open(client: Client, id: string, fields: readonly Field[]): Promise<Draft> {
    const node = await client.node(id);
    const base: Values = {};
    for (const field of fields) {
      if (field === "body") base.body = await (await client.content(id)).text();
      else base[field] = field === "name" ? node.name : String(node.properties[field] ?? "");
    }
    return new Draft(client, fields, node, base);
  }

  get base(): Values {
    return this.#base;
  }

  /**
   * Saves the changed fields as one change, and gives nothing. If somebody else has changed one of
   * the same fields, it saves nothing and gives their values; saving again then replaces those.
   */
  async save(changed: Values): Promise<Values | undefined> {
    const commands = this.#commandsFor(changed);
    try {
      if (commands.length > 0) await this.#client.change(commands);
      return undefined;
    } catch (error) {
      if (!(error instanceof SysopError) || error.code !== "conflict") throw error;
      const now = await Draft.open(this.#client, this.#node.id, this.#fields);
      if (now.#node.version === this.#node.version) throw error;
      const clashes = this.#fields.filter(
        (field) => field in changed && ![this.#base[field], changed[field]].includes(now.#base[field]),
      );
      this.#node = now.#node;
      this.#base = now.#base;
      if (clashes.length === 0) return this.save(changed);
      return Object.fromEntries(clashes.map((field) => [field, now.#base[field]]));
    }
  }

  #commandsFor({ name, body, ...others }: Values): Command[] {
    const { id: node, version, properties: old } = this.#node;
    const commands: Command[] = [];
    // Each command raises the version, so the first one checks it for all.
    const guard = (): { expectedVersion?: number } =>
      commands.length === 0 ? { expectedVersion: version } : {};
    if (name !== undefined) commands.push({ type: "RenameNode", node, name, ...guard() });
    if (body !== undefined) commands.push({ type: "SetContent", node, body, ...guard() });
    const entries = Object.entries(others);
    if (entries.length > 0) {
      const properties = Object.fromEntries(entries.map(([key, text]) => [key, text.trim() || null]));
      const expected = Object.fromEntries(entries.map(([key]) => [key, old[key] ?? null]));
      commands.push({ type: "SetProperties", node, properties, expected });
    }
    return commands;
  }
}
