import { type ReactNode, useState } from "react";
import { LevelField } from "./level-field.tsx";
import { groupTyped, PrincipalField } from "./principals.tsx";

/** The form's fields `who` and `level`, for a new grant. */
export function GrantFields({ where }: { where: string }): ReactNode {
  const [typed, setTyped] = useState("");
  return (
    <>
      <PrincipalField label="To" onTyped={setTyped} />
      <LevelField group={groupTyped(typed)} where={where} />
    </>
  );
}
