import { ChevronDown, FilePen, Keyboard, KeyRound, LogOut, RefreshCw, Undo2, UserRound } from "lucide-react";
import type { ReactNode } from "react";
import { MenuTrigger, Toolbar } from "react-aria-components";
import { PasswordDialog } from "../account/password-dialog.tsx";
import {
  allActions,
  editorActions,
  newAction,
  timeTravel,
  transferActions,
} from "../actions/node-actions.tsx";
import { clipboard } from "../actions/placing.ts";
import { useScene } from "../actions/scene.ts";
import { startDraft } from "../drafts/queries.ts";
import { undoLast } from "../history/undo/own-changes.tsx";
import {
  Avatar,
  Button,
  capital,
  type Entry,
  entriesOf,
  type Groups,
  MenuPopover,
  type Store,
  showDialog,
  useStore,
} from "../kit/index.ts";
import { refresh } from "../window/live.ts";
import { addressOf, currentUrl, go, usePast } from "../window/location.ts";
import { openDraft } from "../window/open-draft.ts";
import { layout, theme } from "../window/preferences.ts";
import { signOut, useMe } from "../window/session.ts";
import { KeysDialog } from "./keys-dialog.tsx";
import { usePlaces } from "./places.ts";

export function MenuBar(): ReactNode {
  const scene = useScene();
  const me = useMe();
  const isPresent = usePast() === undefined;
  useStore(clipboard);
  const actions = allActions(scene);
  const { cut, copy, paste, pasteLink } = actions;
  const { rename, remove, up, down } = actions;
  const { open, publicPage, delegate, makePublic, makePrivate, lock, history, properties } = actions;
  const undo = !!me && isPresent && { label: "Undo", icon: <Undo2 />, keys: "Ctrl+Z", run: undoLast };
  const isDrafting = useStore(openDraft) !== undefined;
  const draft = !!me &&
    isPresent &&
    !isDrafting && { label: "Start a draft…", icon: <FilePen />, run: startDraft };
  const places = usePlaces().map(({ label, path, icon: Icon }) => ({
    label,
    icon: <Icon />,
    run: () => go(path),
  }));

  const menus: Record<string, Groups> = {
    File: [
      [newAction(scene), open, publicPage],
      editorActions(scene),
      transferActions(scene),
      [delegate, makePublic, makePrivate, lock],
      [history, properties],
    ],
    Edit: [
      [undo, draft],
      [cut, copy, paste, pasteLink],
      [up, down],
      [rename, remove],
    ],
    View: [
      useChoices(layout, ["details", "icons"]),
      [timeTravel(scene), { label: "Refresh", icon: <RefreshCw />, run: refresh }],
      [{ label: "Theme", submenu: [useChoices(theme, ["system", "light", "dark"])] }],
    ],
    Tools: [
      places,
      [{ label: "Keyboard shortcuts", icon: <Keyboard />, run: () => showDialog(<KeysDialog />) }],
    ],
  };
  return (
    <div className="menu-bar">
      <a className="brand" href="/" aria-label="Sysop Desk">
        <img src="/favicon.svg" alt="" />
        <span className="roomy">Sysop Desk</span>
      </a>
      <Toolbar aria-label="Menu bar" className="row tight">
        {Object.entries(menus).map(([label, groups]) => (
          <MenuTrigger key={label}>
            <Button look="quiet" isDisabled={entriesOf(groups).length === 0}>
              {label}
            </Button>
            <MenuPopover groups={groups} />
          </MenuTrigger>
        ))}
      </Toolbar>
      <span className="grow" />
      <AccountMenu />
    </div>
  );
}

function useChoices<T extends string>(store: Store<T>, options: readonly T[]): Entry[] {
  const chosen = useStore(store);
  return options.map((option) => ({
    label: capital(option),
    checked: option === chosen,
    run: () => store.set(option),
  }));
}

function AccountMenu(): ReactNode {
  const me = useMe();
  const { pathname, search } = useStore(currentUrl);
  if (!me) {
    const then = pathname === "/sign-in" ? undefined : pathname + search;
    return then && <Button onPress={() => go(addressOf("/sign-in", { then }))}>Sign in</Button>;
  }
  const password = {
    label: "Change password…",
    icon: <KeyRound />,
    run: () => showDialog(<PasswordDialog me={me} />),
  };
  return (
    <MenuTrigger>
      <Button look="quiet" aria-label={`${me.displayName}: account`}>
        <Avatar name={me.displayName} />
        <span className="roomy">{me.displayName}</span>
        <ChevronDown />
      </Button>
      <MenuPopover
        groups={[
          [{ label: "Your account", icon: <UserRound />, run: () => location.assign("/account") }, password],
          [{ label: "Sign out", icon: <LogOut />, run: signOut }],
        ]}
      />
    </MenuTrigger>
  );
}
