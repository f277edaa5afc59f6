import type { JsonObject } from "../../domain/json.ts";
import { mayHold } from "../../domain/kind.ts";
import { type AccessContext, holds, isPlaceholder, maskOn } from "../../domain/rights/access.ts";
import { type Mask, reaches } from "../../domain/rights/levels.ts";
import { isNamedBySubject } from "../../domain/tree/capabilities.ts";
import { opened } from "../../domain/tree/locate.ts";
import { appIdOf, type Node } from "../../domain/tree/node.ts";
import type { Editor, KindManifest, PropertyPage, Variety } from "../editor.ts";
import type { Editors } from "../loader/editors.ts";
import { actionsOn } from "./actions.ts";
import type { EditorDescription, KindDescription, NewEntry, PageDescription } from "./resources.ts";

/** The caller's New menu, actions and property pages for one node. */
export function describeEditor(editors: Editors, asker: AccessContext, node: Node): EditorDescription {
  const editor = editors.editorOf(node);
  const kind = editors.kindOf(node);
  const inner = opened(asker, node);
  const held = editors.all.flatMap((owner) =>
    owner.kinds.filter((other) => inner && mayHold(inner.kind, other)).map((other) => ({ owner, other })),
  );
  const pages =
    kind && !isPlaceholder(asker, node) ? [...kind.pages, ...(kind.morePages?.(asker, node) ?? [])] : [];
  const mayCreate = inner && holds(asker, "sysop", inner);
  return {
    appId: appIdOf(node.id),
    service: editor?.service ?? null,
    kind: editor && kind ? describeKind(editor, kind) : null,
    newMenu: mayCreate ? held.flatMap(({ owner, other }) => newEntries(asker, inner, owner, other)) : [],
    actions: actionsOn(asker, node, kind, held.length > 0),
    pages: describePages(pages, maskOn(asker, node)),
  };
}

export function describeKind({ appId, service, view }: Editor, kind: KindManifest): KindDescription {
  const { name, label, icon, shape, parents, body, opensView } = kind;
  // The loader has turned a third party's file into the address at which it is served.
  const address = view && (String(view).startsWith("/") ? String(view) : `bundled:${view}`);
  return {
    name,
    label,
    icon,
    appId,
    service,
    shape,
    parents: [...parents],
    body: body?.type ?? null,
    isNamedBySubject: isNamedBySubject(kind),
    view: (opensView && address) || null,
  };
}

function newEntries(asker: AccessContext, parent: Node, editor: Editor, kind: KindManifest): NewEntry[] {
  if (kind.madeBy) return [];
  const varieties: readonly Partial<Variety>[] = kind.varieties?.(asker) ?? [{}];
  return varieties.map(({ label, properties, pages = [] }) => {
    const defaultName = label ? `New ${label}` : kind.defaultName;
    const command = { type: "CreateNode", parent: parent.id, kind: kind.name, name: defaultName, properties };
    return {
      service: editor.service,
      kind: kind.name,
      label: label ?? kind.label,
      icon: kind.icon,
      defaultName,
      command,
      dataSets: editor.dataSets.map(({ id, name, private: isPrivate = false }) => ({
        id,
        name,
        private: isPrivate,
        command: { ...command, dataSet: id },
      })),
      pages: describePages(pages, maskOn(asker, parent)),
    };
  });
}

function describePages(pages: readonly PropertyPage[], mask: Mask): PageDescription[] {
  return pages.flatMap(({ id, title, properties }) => {
    const readable = Object.entries(properties).filter(([, { read = "viewer" }]) => reaches(mask, read));
    if (readable.length === 0) return [];
    const fields = readable.map(([name, { schema, write = "sysop" }]) => {
      const readOnly = write === null || !reaches(mask, write);
      return [name, { ...(schema as JsonObject), readOnly }] as const;
    });
    const required = readable.flatMap(([name, property]) => (property.required ? name : []));
    return [
      { id, title, schema: { type: "object" as const, properties: Object.fromEntries(fields), required } },
    ];
  });
}
