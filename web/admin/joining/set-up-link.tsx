import type { ReactNode } from "react";
import type { NodeResource } from "../../../client/index.ts";

/** Leads the owner from the empty root of a site without a name to the first set-up. */
export function SetUpLink({ node }: { node: NodeResource }): ReactNode {
  const isUntouched = node.kind === "root" && node.level === "super" && node.version === 1;
  return (
    isUntouched && (
      <a className="button primary" href="/set-up">
        Set up your site
      </a>
    )
  );
}
