import { useQuery } from "@tanstack/react-query";
import { ChevronDown, UserRound, UsersRound } from "lucide-react";
import { type ReactNode, useContext, useState } from "react";
import { Button, ComboBox, Input, Label, ListBox, ListBoxItem, Popover, Text } from "react-aria-components";
import type { AccountResource, GrantResource, GroupResource } from "../../client/index.ts";
import { FieldError, FormFault } from "../kit/index.ts";
import { client } from "../window/client.ts";
import { queries } from "../window/live.ts";
import { BUILT_IN } from "./who.tsx";

const OFFERED = 8;

/** How commands name an account or a group. */
export type Principal = { readonly account: string } | { readonly group: string };

export function principalOf({ account, group = "" }: GrantResource): Principal {
  return account ? { account: account.id } : { group };
}

/** A group is marked as one, since an account may have the same name. */
const GROUP_MARK = " (group)";

/** The group that the text in a `PrincipalField` names, as far as that is plain without asking the server. */
export function groupTyped(typed: string): string | undefined {
  const name = typed.trim().toLowerCase();
  if (name.endsWith(GROUP_MARK)) return name.slice(0, -GROUP_MARK.length);
  return Object.hasOwn(BUILT_IN, name) ? name : undefined;
}

/** What was chosen or typed in a `PrincipalField`. */
export async function principalNamed(typed = ""): Promise<Principal> {
  const name = typed.trim();
  if (name.endsWith(GROUP_MARK)) return { group: name.slice(0, -GROUP_MARK.length) };
  const choices = await choicesFor(name, { withGroups: true, limit: 1000 });
  const found = choices.find((choice) => choice.name.toLowerCase() === name.toLowerCase());
  // Without a list to look in, the server is the one to say that there is no such account.
  if (name && !(await mayListPeople())) return groupTyped(name) ? { group: name } : { account: name };
  if (!found) {
    throw new FieldError(
      "who",
      name ? `Nobody is called “${name}”. Choose from the list.` : "Choose somebody.",
    );
  }
  return found.isGroup ? { group: found.name } : { account: found.name };
}

export async function accountNamed(typed?: string): Promise<string> {
  const principal = await principalNamed(typed);
  if ("account" in principal) return principal.account;
  throw new FieldError("who", "That is a group. Choose an account.");
}

interface Choice {
  readonly name: string;
  readonly about: string;
  readonly isGroup: boolean;
}

/** Somebody who only made a board has no list of accounts, and types a friend's login. */
async function mayListPeople(): Promise<boolean> {
  const me = await queries.fetchQuery({ queryKey: ["me"], queryFn: () => client.me() });
  return me.appointedManager;
}

async function choicesFor(
  typed: string,
  { withGroups, limit }: { withGroups: boolean; limit: number },
): Promise<Choice[]> {
  if (!(await mayListPeople())) return [];
  const q = typed.replace(GROUP_MARK, "");
  const [accounts, groups] = await Promise.all([
    client.list<AccountResource>("/accounts", { q }).page({ limit }),
    withGroups ? client.list<GroupResource>("/groups").all() : [],
  ]);
  return [
    ...accounts.items.flatMap(({ login, displayName }) =>
      login ? { name: login, about: displayName, isGroup: false } : [],
    ),
    ...groups
      .filter(({ name }) => name.toLowerCase().includes(q.toLowerCase()))
      .map(({ name }) => ({ name, about: BUILT_IN[name] ?? "Group", isGroup: true })),
  ];
}

/** The form's field `who`. It offers accounts, and groups unless told not to, as one types. */
export function PrincipalField({
  label,
  withGroups = true,
  onTyped,
}: {
  label: string;
  withGroups?: boolean;
  onTyped?(text: string): void;
}): ReactNode {
  const [typed, setTyped] = useState("");
  const fault = useContext(FormFault);
  const error = fault?.field === "who" ? fault.message : undefined;
  const { data = [] } = useQuery({
    queryKey: ["principals", typed, withGroups],
    queryFn: () => choicesFor(typed, { withGroups, limit: OFFERED }),
    placeholderData: (previous) => previous,
  });
  const { data: hasList } = useQuery({ queryKey: ["may list people"], queryFn: mayListPeople });
  const items = data.map((choice) => ({ ...choice, id: choice.name + (choice.isGroup ? GROUP_MARK : "") }));
  return (
    <ComboBox
      className="field"
      name="who"
      items={items}
      inputValue={typed}
      onInputChange={(text) => {
        setTyped(text);
        onTyped?.(text);
      }}
      allowsCustomValue
      allowsEmptyCollection={hasList}
      validationBehavior="aria"
      isInvalid={error !== undefined}
    >
      <Label className="field-label">{label}</Label>
      <div className="combo">
        <Input placeholder={withGroups && hasList ? "A login or a group" : "A login"} />
        {hasList !== false && (
          <Button>
            <ChevronDown />
          </Button>
        )}
      </div>
      <Text slot="errorMessage" className="field-note field-error" role={error && "alert"}>
        {error}
      </Text>
      <Popover className="popover choices" offset={2}>
        <ListBox<(typeof items)[number]>
          className="menu"
          renderEmptyState={() => <div className="menu-item muted">Nobody matches.</div>}
        >
          {({ id, name, about, isGroup }) => (
            <ListBoxItem className="menu-item" textValue={id}>
              {isGroup ? <UsersRound /> : <UserRound />}
              {name} <span className="muted">{about !== name && about}</span>
            </ListBoxItem>
          )}
        </ListBox>
      </Popover>
    </ComboBox>
  );
}
