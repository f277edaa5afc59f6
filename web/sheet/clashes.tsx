import type { ReactNode } from "react";
import { Button } from "../kit/index.ts";
import type { Draft } from "./draft.ts";
import { asText, type Slot } from "./values.ts";

/** Beside each field that clashed: what the other person saved, and a way to take it. */
export function clashesOf(
  draft: Draft,
  slots: readonly Slot[],
  onSettled: () => void,
): { name: ReactNode; properties: Record<string, ReactNode> } {
  const note = (field: string, theirs: string): ReactNode =>
    draft.clashes.includes(field) ? (
      <div className="clash">
        Somebody else has changed this to:
        <blockquote>{theirs || "(nothing)"}</blockquote>
        <div className="row">
          <span className="grow">Save again to keep yours.</span>
          <Button
            onPress={() => {
              draft.takeTheirs(field);
              onSettled();
            }}
          >
            Use theirs
          </Button>
        </div>
      </div>
    ) : undefined;
  const properties = slots.map(({ name, schema }) => [
    name,
    note(`properties.${name}`, asText(schema, draft.values[name])),
  ]);
  return { name: note("name", draft.theirName), properties: Object.fromEntries(properties) };
}
