import type { ReactNode } from "react";
import type { ViewContext } from "../../../../client/index.ts";
import { counted, Field, FormDialog, ReasonField, type Values } from "../../../kit/index.ts";
import { BoardField } from "./board-field.tsx";
import { sendAsHost } from "./send.ts";

export function SplitDialog({
  context,
  messages,
}: {
  context: ViewContext;
  messages: readonly string[];
}): ReactNode {
  const { client, node, open } = context;
  const what = counted(messages.length, "message");

  async function split({ subject = "", board, reason }: Values): Promise<void> {
    open(
      await sendAsHost(
        client,
        [{ type: "SplitThread", messages: [...messages], subject, board }],
        `Split ${what} off.`,
        reason,
      ),
    );
  }

  return (
    <FormDialog title={`Make a new thread of ${what}`} action="Split" onSubmit={split}>
      <Field label="Subject" name="subject" required />
      <BoardField client={client} from={node.parent ?? node.id} isOptional />
      <ReasonField />
    </FormDialog>
  );
}
