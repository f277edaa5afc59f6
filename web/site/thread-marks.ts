import type { Client, ThreadResource } from "../../client/index.ts";
import { button } from "./element.ts";
import { Toolbar } from "./toolbar.ts";

/** A host's toolbar for a thread whose first message, which otherwise brings these actions, is gone. */
export async function showThreadMarks(client: Client, id: string): Promise<void> {
  const thread = await client.get<ThreadResource>(`/threads/${id}`);
  const toolbar = new Toolbar();
  const toggle = (mark: "pinned" | "closed", label: string): HTMLElement =>
    button(label, () =>
      toolbar.attempt(async () => {
        await client.change({
          type: "SetProperties",
          node: id,
          properties: { [mark]: !thread[mark] || null },
        });
        location.reload();
      }),
    );
  toolbar.show(
    toggle("pinned", thread.pinned ? "Unpin thread" : "Pin thread"),
    toggle("closed", thread.closed ? "Reopen thread" : "Close thread"),
  );
}
