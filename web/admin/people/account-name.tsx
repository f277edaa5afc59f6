import type { ReactNode } from "react";
import type { AccountResource } from "../../../client/index.ts";
import { Avatar } from "../../kit/index.ts";

/** The first column of a table of people. */
export function accountName({ displayName }: AccountResource): ReactNode {
  return (
    <span className="who">
      <Avatar name={displayName} /> {displayName}
    </span>
  );
}
