import { counted, toast, uploadFile } from "../kit/index.ts";
import { fileKind, nameOf } from "../nodes/kinds.ts";
import { client } from "../window/client.ts";
import type { Destination } from "./placing.ts";
import { type Naming, sendWithFreeNames } from "./send.ts";

/** Sends the files one after the other, and then makes all their nodes in one change. */
export async function upload(files: readonly File[], { parent, before }: Destination): Promise<void> {
  const [first] = files;
  if (!first) return;
  const what = files.length === 1 ? `“${first.name}”` : counted(files.length, "file");
  const total = files.reduce((sum, { size }) => sum + size, 0) || 1;
  const cancel = new AbortController();
  const action = { label: "Cancel", run: () => cancel.abort() };
  const progress = toast({ text: `Uploading ${what}`, progress: 0, action });
  try {
    const commands: Naming[] = [];
    let sent = 0;
    for (const file of files) {
      const onProgress = (bytes: number): void => progress.update({ progress: (sent + bytes) / total });
      const { id: content } = await uploadFile(client, file, { signal: cancel.signal, onProgress });
      commands.push({
        type: "CreateNode",
        parent: parent.id,
        kind: fileKind()?.name,
        name: file.name,
        content,
        before,
      });
      sent += file.size;
    }
    await sendWithFreeNames(commands, { done: `Uploaded ${what} to “${nameOf(parent)}”.` });
  } finally {
    progress.close();
  }
}
