import type { ReactNode } from "react";
import { Button, Choice, Notice, toast, useSubmission } from "../../kit/index.ts";
import { useNode } from "../../nodes/queries.ts";
import { administer } from "../integration/administer.tsx";

const MODES = {
  closed: "Nobody: sign-up is closed",
  invitation: "Those who are invited",
  approval: "Those who are approved or invited",
  open: "Anybody",
};

/** Nothing while it loads, or if the caller cannot see the root. */
export function useSignUpMode(): string | undefined {
  const root = useNode("root").data;
  return root ? String(root.properties.signUp ?? "closed") : undefined;
}

export function SignUpModeField(): ReactNode {
  const mode = useSignUpMode();
  const { fault, isBusy, onSubmit } = useSubmission(async ({ signUp }) => {
    await administer("POST", "/changes", {
      commands: [{ type: "SetProperties", node: "root", properties: { signUp } }],
    });
    toast({ text: "Saved who may join." });
  });
  if (!mode) return null;
  return (
    <form className="one-field" onSubmit={onSubmit}>
      <Choice
        key={mode}
        label="Who may join"
        name="signUp"
        defaultValue={mode}
        hint="Whoever joins gets the rights of the group “members”."
      >
        {Object.entries(MODES).map(([value, label]) => (
          <option key={value} value={value}>
            {label}
          </option>
        ))}
      </Choice>
      <Button type="submit" isPending={isBusy}>
        Save
      </Button>
      {fault && <Notice tone="danger">{fault.message}</Notice>}
    </form>
  );
}
