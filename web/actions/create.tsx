import { Upload } from "lucide-react";
import { type ReactNode, useState } from "react";
import { editorCommand, type NewEntry, type NodeResource } from "../../client/index.ts";
import {
  chooseFiles,
  type Entry,
  Field,
  FormDialog,
  type Groups,
  NamedIcon,
  Notice,
  showDialog,
} from "../kit/index.ts";
import { renaming, reveal } from "../listing/reveal.ts";
import { fileKind } from "../nodes/kinds.ts";
import { PageFields } from "../sheet/page-fields.tsx";
import { changedValues, type Texts } from "../sheet/values.ts";
import type { Scene } from "./scene.ts";
import { madeBy, type Naming, send, sendWithFreeNames } from "./send.ts";
import { upload } from "./upload.ts";

/** By service, then by data set. A level with only one choice is left out. */
export function newMenu({ into, intoEditor }: Scene): Groups {
  if (!into || !intoEditor) return [];
  const services = Map.groupBy(intoEditor.newMenu, ({ service }) => service);
  const entries = [...services].map(([service, ofService]): Entry | undefined => {
    const choices = ofService.map((entry) => entryFor(into, entry));
    return choices.length > 1 ? { label: service, icon: choices[0]?.icon, submenu: [choices] } : choices[0];
  });
  const takesFiles = intoEditor.newMenu.some(({ kind }) => kind === fileKind()?.name);
  const uploadFiles = async (): Promise<void> =>
    upload(await chooseFiles({ multiple: true }), { parent: into });
  return [entries, [takesFiles && { label: "Upload files…", icon: <Upload />, run: uploadFiles }]];
}

function entryFor(parent: NodeResource, entry: NewEntry): Entry {
  const { label, dataSets } = entry;
  const icon = <NamedIcon name={entry.icon} />;
  const choices = dataSets.map(({ name, command, private: isPrivate }) => ({
    label: name,
    run: () => create({ parent, entry, command, isPrivate }),
  }));
  if (choices.length > 1) return { label, icon, submenu: [choices] };
  return { label, icon, run: choices[0]?.run ?? (() => create({ parent, entry, command: entry.command })) };
}

interface Creation {
  readonly parent: NodeResource;
  readonly entry: NewEntry;
  readonly command: Naming;
  readonly isPrivate?: boolean;
}

async function create(creation: Creation): Promise<void> {
  const { parent, entry, command, isPrivate } = creation;
  // A private area's token is named after it for good, so there too the name comes first.
  if (entry.pages.length > 0 || isPrivate) return showDialog(<CreateDialog {...creation} />);
  const [id = ""] = madeBy(await sendWithFreeNames([command]));
  reveal(parent, [id]);
  renaming.set({ id, origin: "list" });
}

function CreateDialog({ parent, entry, command, isPrivate }: Creation): ReactNode {
  const [texts, setTexts] = useState<Texts>({});

  async function onSubmit(name = ""): Promise<void> {
    const given = changedValues(entry.pages, {}, texts, { isNew: true });
    const properties = { ...(command.properties as object | undefined), ...given };
    reveal(parent, madeBy(await send([editorCommand({ ...command, name, properties })])));
  }

  return (
    <FormDialog title={entry.defaultName} action="Create" onSubmit={({ name }) => onSubmit(name)}>
      <Field
        label="Name"
        name="name"
        defaultValue={entry.defaultName}
        onFocus={({ target }) => target.select()}
      />
      {entry.pages.map((page) => (
        <PageFields key={page.id} page={page} values={{}} texts={texts} onChange={setTexts} />
      ))}
      {isPrivate && (
        <Notice>
          Only you and the managers above will see it. Let others in with Delegate, once it is there.
        </Notice>
      )}
    </FormDialog>
  );
}
