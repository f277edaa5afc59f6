import type { ReactNode } from "react";
import type { GrantResource, Level } from "../../client/index.ts";
import { send } from "../actions/send.ts";
import {
  capital,
  FormDialog,
  LEVEL_MEANINGS,
  MoreMenu,
  ReasonField,
  showDialog,
  Table,
} from "../kit/index.ts";
import { stepsOf } from "../nodes/kinds.ts";
import { LevelField } from "./level-field.tsx";
import { principalOf } from "./principals.tsx";
import { regrant } from "./sharing.ts";
import { nameOfPrincipal, Who } from "./who.tsx";

interface Props {
  readonly label: string;
  readonly grants: readonly GrantResource[];
  /** The node that is asked about. Without one, the table does not say where each grant comes from. */
  readonly here?: string;
  /** The token whose grants may be changed. */
  readonly editable?: number | null;
}

/** Who has which level, and why. */
export function Grants({ label, grants, here, editable }: Props): ReactNode {
  return (
    <Table
      label={label}
      rows={grants}
      keyOf={(_, index) => index}
      columns={{
        Who: (grant) => <Who grant={grant} />,
        Level: ({ level }) => <span title={LEVEL_MEANINGS[level]}>{capital(level)}</span>,
        ...(here && {
          Given: (grant: GrantResource) => (
            <span className="muted" title={grant.path ?? undefined}>
              {sourceOf(grant, here)}
            </span>
          ),
        }),
        ...(editable && {
          Actions: (grant: GrantResource) => grant.token === editable && <GrantMenu grant={grant} />,
        }),
      }}
    />
  );
}

function sourceOf({ node, path }: GrantResource, here: string): string {
  if (node === here) return "Here";
  if (path === "/") return "On the whole site";
  return path ? `On ${stepsOf(path).at(-1)?.replace(/\\(.)/g, "$1")}` : "Further up";
}

function GrantMenu({ grant }: { grant: GrantResource }): ReactNode {
  const who = nameOfPrincipal(grant);
  const whose = { token: grant.token, ...principalOf(grant) };
  const change = (
    <FormDialog
      title={`Change the level of ${who}`}
      action="Change"
      onSubmit={({ level, reason }) => send([regrant(grant, grant.token, level as Level)], { reason })}
    >
      <LevelField
        initial={grant.level}
        group={grant.group}
        where={`wherever the token “${grant.tokenName}” is`}
      />
      <ReasonField />
    </FormDialog>
  );
  const revoke = (
    <FormDialog
      title={`Revoke the level of ${who}?`}
      action="Revoke"
      danger
      onSubmit={({ reason }) => send([{ type: "Revoke", ...whose }], { reason })}
    >
      <p>
        They lose the level {grant.level} wherever the token “{grant.tokenName}” is. What they have from
        elsewhere stays.
      </p>
      <ReasonField />
    </FormDialog>
  );
  return (
    <MoreMenu
      label={`Actions for ${who}`}
      groups={[
        [
          { label: "Change level…", run: () => showDialog(change) },
          { label: "Revoke…", danger: true, run: () => showDialog(revoke) },
        ],
      ]}
    />
  );
}
