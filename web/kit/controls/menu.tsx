import { Check, ChevronRight, Ellipsis } from "lucide-react";
import { Fragment, type ReactNode } from "react";
import {
  Keyboard,
  Menu,
  MenuItem,
  MenuTrigger,
  Popover,
  Separator,
  SubmenuTrigger,
  Text,
} from "react-aria-components";
import { IconButton } from "./button.tsx";
import { attempt } from "./toasts.tsx";

export interface Entry {
  readonly label: string;
  readonly icon?: ReactNode;
  /** The shortcut, as it is shown: "Ctrl+X". */
  readonly keys?: string;
  readonly danger?: boolean;
  readonly checked?: boolean;
  readonly submenu?: Groups;
  /** A failure is shown as a toast. */
  run?(): unknown;
}

/** Groups of entries, with a line between them. Entries that do not apply are `false` or missing. */
export type Groups = readonly (readonly (Entry | false | undefined)[])[];

export function entriesOf(groups: Groups): Entry[][] {
  return groups.map((group) => group.filter((entry) => !!entry)).filter((group) => group.length > 0);
}

/** The menu of a `MenuTrigger`. */
export function MenuPopover({ groups }: { groups: Groups }): ReactNode {
  return (
    <Popover className="popover" offset={2}>
      <Menu className="menu">
        {entriesOf(groups).map((group, index) => (
          <Fragment key={group[0]?.label}>
            {index > 0 && <Separator />}
            {group.map((entry) => (
              <Item key={entry.label} entry={entry} />
            ))}
          </Fragment>
        ))}
      </Menu>
    </Popover>
  );
}

function Item({ entry }: { entry: Entry }): ReactNode {
  const { label, icon, keys, danger, checked, submenu, run } = entry;
  const item = (
    <MenuItem
      className={danger ? "menu-item danger" : "menu-item"}
      textValue={label}
      onAction={run && (() => attempt(run))}
    >
      <span className="menu-icon">{checked ? <Check aria-label="Chosen" /> : icon}</span>
      <Text slot="label">{label}</Text>
      {keys && <Keyboard data-keys={keys} />}
      {submenu && <ChevronRight />}
    </MenuItem>
  );
  if (!submenu) return item;
  return (
    <SubmenuTrigger>
      {item}
      <MenuPopover groups={submenu} />
    </SubmenuTrigger>
  );
}

/** A "…" button with a menu, or nothing if the menu would be empty. */
export function MoreMenu({ label, groups }: { label: string; groups: Groups }): ReactNode {
  if (entriesOf(groups).length === 0) return null;
  return (
    <MenuTrigger>
      <IconButton icon={<Ellipsis />} label={label} />
      <MenuPopover groups={groups} />
    </MenuTrigger>
  );
}
