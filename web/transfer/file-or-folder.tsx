import { downloadZip } from "client-zip";
import type { ChangeEvent, ReactNode } from "react";
import { Field } from "../kit/controls/fields.tsx";

/** What somebody has chosen to send. */
export interface Chosen {
  readonly name: string;
  bytes(): Promise<File>;
}

/** Two fields, of which the one that was used last counts. A folder is sent as a zip. */
export function FileOrFolder({ onChoose }: { onChoose(chosen: Chosen | undefined): void }): ReactNode {
  function onChange({ target }: ChangeEvent<HTMLInputElement>): void {
    for (const input of target.form?.querySelectorAll<HTMLInputElement>("[type=file]") ?? []) {
      if (input !== target) input.value = "";
    }
    const [first, ...rest] = target.files ?? [];
    if (first && target.webkitdirectory) onChoose(zipped(first, rest));
    else onChoose(first && { name: first.name, bytes: async () => first });
  }

  return (
    <>
      <Field
        type="file"
        label="File"
        name="file"
        hint="It may be packed as .gz or .zip."
        onChange={onChange}
      />
      <Field type="file" label="Or a folder" onChange={onChange} {...{ webkitdirectory: "" }} />
    </>
  );
}

function zipped(first: File, rest: readonly File[]): Chosen {
  const [name = ""] = first.webkitRelativePath.split("/");
  const entries = [first, ...rest].map((input) => ({
    input,
    name: input.webkitRelativePath.slice(name.length + 1),
  }));
  let zip: File | undefined;
  return {
    name,
    async bytes() {
      zip ??= new File([await downloadZip(entries).blob()], name);
      return zip;
    },
  };
}
