import {
  ClipboardPaste,
  ClockFading,
  Copy,
  ExternalLink,
  EyeOff,
  FileInput,
  FileOutput,
  FolderOpen,
  Globe,
  History,
  Link,
  Lock,
  LockOpen,
  MoveDown,
  MoveUp,
  Plus,
  Scissors,
  SlidersHorizontal,
  TextCursorInput,
  Trash2,
  UserRoundKey,
} from "lucide-react";
import { editorCommand, type NodeResource } from "../../client/index.ts";
import { type Entry, entriesOf, offers, showDialog, toast } from "../kit/index.ts";
import { renaming } from "../listing/reveal.ts";
import { isLink, isNamedBySubject, mayHold } from "../nodes/kinds.ts";
import { inWords } from "../nodes/node-list.tsx";
import { DelegateDialog } from "../security/delegate-dialog.tsx";
import { MakePrivateDialog, MakePublicDialog } from "../security/sharing-dialogs.tsx";
import { openSheet } from "../sheet/sheet.tsx";
import { ExportDialog } from "../transfer/export-dialog.tsx";
import { ImportDialog } from "../transfer/import-dialog.tsx";
import { head } from "../window/live.ts";
import { go, nodeAddress, openNode } from "../window/location.ts";
import { openDraft } from "../window/open-draft.ts";
import { newMenu } from "./create.tsx";
import { DeleteDialog } from "./delete-dialog.tsx";
import { LockDialog, unlock } from "./lock.tsx";
import { clipboard, paste, shift } from "./placing.ts";
import { allows, type Scene } from "./scene.ts";
import { send } from "./send.ts";

/** `false` or nothing where the caller may not use it. Menus, the toolbar and the keys all draw on these. */
type Offered = Entry | false | undefined;
type Actions<Name extends string> = Readonly<Record<Name, Offered>>;

type OfClipboard = "cut" | "copy" | "paste" | "pasteLink";
type OfEditing = "rename" | "remove" | "up" | "down";
type OfOne =
  "open" | "publicPage" | "delegate" | "makePublic" | "makePrivate" | "lock" | "history" | "properties";
export type ActionName = OfClipboard | OfEditing | OfOne;

export function allActions(scene: Scene): Partial<Actions<ActionName>> {
  return { ...clipboardActions(scene), ...editActions(scene), ...actionsOfOne(scene) };
}

function onlyOf({ targets }: Scene): NodeResource | undefined {
  return targets.length === 1 ? targets[0] : undefined;
}

export function newAction(scene: Scene): Offered {
  const submenu = entriesOf(newMenu(scene));
  return submenu.length > 0 && { label: "New", icon: <Plus />, submenu };
}

function clipboardActions(scene: Scene): Actions<OfClipboard> {
  const { targets, into, intoEditor } = scene;
  const held = clipboard.get()?.nodes;
  const place = held && offers(intoEditor, "paste") ? into : undefined;
  const hold = (isCut: boolean): void => {
    clipboard.set({ nodes: targets, isCut });
    toast({ text: `${isCut ? "Cut" : "Copied"} ${inWords(targets)}. Open the new place, and paste.` });
  };
  return {
    cut: allows(scene, "move") && { label: "Cut", icon: <Scissors />, keys: "Ctrl+X", run: () => hold(true) },
    copy: allows(scene, "copy", "link") && {
      label: "Copy",
      icon: <Copy />,
      keys: "Ctrl+C",
      run: () => hold(false),
    },
    paste: place &&
      held?.every(({ kind }) => mayHold(place, kind)) && {
        label: "Paste",
        icon: <ClipboardPaste />,
        keys: "Ctrl+V",
        run: () => paste(place),
      },
    pasteLink: place &&
      mayHold(place, "link") && {
        label: "Paste as link",
        icon: <Link />,
        keys: "Ctrl+Shift+V",
        run: () => paste(place, { asLink: true }),
      },
  };
}

function editActions(scene: Scene): Actions<OfEditing> {
  const { targets, origin, into } = scene;
  const only = onlyOf(scene);
  const isInFolder = origin === "list" && into && allows(scene, "move");
  return {
    rename: only &&
      allows(scene, "rename") && {
        label: "Rename",
        icon: <TextCursorInput />,
        keys: "F2",
        run: () => renaming.set({ id: only.id, origin }),
      },
    remove: allows(scene, "delete", "unlink") && {
      label: allows(scene, "unlink") ? "Remove link" : "Delete",
      icon: <Trash2 />,
      keys: "Delete",
      danger: true,
      run: () => showDialog(<DeleteDialog nodes={targets} />),
    },
    up: isInFolder &&
      only && { label: "Move up", icon: <MoveUp />, keys: "Alt+Shift+↑", run: () => shift(only, -1) },
    down: isInFolder &&
      only && { label: "Move down", icon: <MoveDown />, keys: "Alt+Shift+↓", run: () => shift(only, 1) },
  };
}

/** What applies to one node at a time. */
function actionsOfOne(scene: Scene): Partial<Actions<OfOne>> {
  const node = onlyOf(scene);
  if (!node) return {};
  // A link adds no rights, and a message goes with its board.
  const isShareable = allows(scene, "delegate") && !isLink(node) && !isNamedBySubject(node);
  const unlocking = scene.editors[0]?.actions.find(({ name }) => name === "unlock");
  return {
    open: scene.origin !== "title" && { label: "Open", icon: <FolderOpen />, run: () => openNode(node.id) },
    publicPage: allows(scene, "open") && {
      label: "Show on the public site",
      icon: <ExternalLink />,
      run: () => window.open(`/site/?node=${node.id}`, "_blank", "noopener"),
    },
    delegate: allows(scene, "delegate") && {
      label: "Delegate…",
      icon: <UserRoundKey />,
      run: () => showDialog(<DelegateDialog node={node} />),
    },
    makePublic: isShareable && {
      label: "Make public…",
      icon: <Globe />,
      run: () => showDialog(<MakePublicDialog node={node} />),
    },
    makePrivate: isShareable &&
      !node.private &&
      node.path !== "/" && {
        label: "Make private…",
        icon: <EyeOff />,
        run: () => showDialog(<MakePrivateDialog node={node} />),
      },
    lock: unlocking
      ? { label: unlocking.label, icon: <LockOpen />, run: () => unlock(node) }
      : allows(scene, "lock") && {
          label: "Lock…",
          icon: <Lock />,
          run: () => showDialog(<LockDialog node={node} />),
        },
    history: allows(scene, "history") && {
      label: "History",
      icon: <History />,
      run: () => openSheet(node.id, "history"),
    },
    properties: allows(scene, "properties") && {
      label: "Properties",
      icon: <SlidersHorizontal />,
      keys: "Alt+Enter",
      run: () => openSheet(node.id),
    },
  };
}

export function timeTravel({ into, intoEditor }: Scene): Offered {
  const run = (): void => go(nodeAddress(into?.id ?? "root", { at: head.get() }));
  return offers(intoEditor, "history") && { label: "Browse the past", icon: <ClockFading />, run };
}

/** An import goes where New would put things. An export is of one node. */
export function transferActions(scene: Scene): Offered[] {
  const { into, intoEditor } = scene;
  const node = onlyOf(scene);
  return [
    // An import cannot join a draft, and must not go live from within one.
    openDraft.get() === undefined &&
      into &&
      offers(intoEditor, "paste") && {
        label: "Import…",
        icon: <FileInput />,
        run: () => showDialog(<ImportDialog into={into} />),
      },
    node &&
      allows(scene, "open") && {
        label: "Export…",
        icon: <FileOutput />,
        run: () => showDialog(<ExportDialog node={node} />),
      },
  ];
}

/** The entries that the node's editor brings. */
export function editorActions(scene: Scene): Entry[] {
  const actions = (onlyOf(scene) && scene.editors[0]?.actions) || [];
  return actions.flatMap(({ label, command }) =>
    command ? { label, run: () => send([editorCommand(command)]) } : [],
  );
}
