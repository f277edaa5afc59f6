import { ChevronDown, LayoutGrid, List, Plus } from "lucide-react";
import { type ReactNode, useEffect, useEffectEvent, useRef, useState } from "react";
import { MenuTrigger, Toolbar } from "react-aria-components";
import {
  type ActionName,
  allActions,
  editorActions,
  newAction,
  timeTravel,
  transferActions,
} from "../actions/node-actions.tsx";
import { clipboard } from "../actions/placing.ts";
import { sceneOf, useScene } from "../actions/scene.ts";
import { attempt, Button, type Entry, IconButton, MenuPopover, MoreMenu, useStore } from "../kit/index.ts";
import { setParams, useParam, usePast } from "../window/location.ts";
import { layout } from "../window/preferences.ts";

const ON_TARGETS: readonly ActionName[] = ["cut", "copy", "paste", "rename", "remove"];
const ON_FOLDER: readonly ActionName[] = ["paste"];

/** What can be done with the selection, or else with the node that is open. */
export function NodeToolbar({
  isListing,
  children,
}: {
  isListing: boolean;
  children?: ReactNode;
}): ReactNode {
  const scene = useScene();
  useStore(clipboard);
  const isPast = usePast() !== undefined;
  const [isNewOpen, setNewOpen] = useState(false);
  const create = newAction(scene);
  const actions = allActions(scene);
  const { cut, copy, paste, pasteLink, rename, remove, lock, history, publicPage } = actions;
  const openNew = create && { label: "New", run: () => setNewOpen(true) };
  useAskedAction({ ...actions, move: cut, new: openNew }, scene.editors.length > 0);

  // While a new selection is being asked about, the buttons of the last one stay, so that nothing jumps.
  const settled = useRef(scene);
  if (scene.editors.length > 0 || scene.targets.length === 0 || isPast) settled.current = scene;
  const shown = allActions(settled.current);
  // Above a listing, these buttons would be taken to mean its items.
  const onTargets = settled.current.origin === "list" || !isListing;
  const tool = (name: ActionName, { spelled = false } = {}): ReactNode => {
    const run = async (): Promise<unknown> => (allActions(await sceneOf(scene))[name] || undefined)?.run?.();
    return shown[name] && <Tool key={name} entry={{ ...shown[name], run }} spelled={spelled} />;
  };

  return (
    <div className="toolbar">
      <Toolbar aria-label="Tools" className="row">
        {create && (
          <MenuTrigger isOpen={isNewOpen} onOpenChange={setNewOpen}>
            <Button look="primary" icon={Plus}>
              New <ChevronDown />
            </Button>
            <MenuPopover groups={create.submenu ?? []} />
          </MenuTrigger>
        )}
        {tool("properties", { spelled: true })}
        {tool("delegate", { spelled: true })}
        <span className="roomy">{tool("publicPage")}</span>
        <span className="row roomy">{(onTargets ? ON_TARGETS : ON_FOLDER).map((name) => tool(name))}</span>
        <MoreMenu
          label="More actions"
          groups={[
            editorActions(scene),
            [cut, copy, paste, pasteLink],
            [rename, remove],
            transferActions(scene),
            [lock, history, timeTravel(scene), publicPage],
          ]}
        />
      </Toolbar>
      <span className="grow" />
      {children}
      {isListing && <LayoutSwitch />}
    </div>
  );
}

function Tool({
  entry: { label, icon, keys, run },
  spelled,
}: {
  entry: Entry;
  spelled?: boolean;
}): ReactNode {
  const onPress = (): unknown => run && attempt(run);
  if (!spelled) return <IconButton icon={icon} label={label} keys={keys} onPress={onPress} />;
  return (
    <Button look="quiet" aria-label={label} onPress={onPress}>
      {icon}
      <span className="roomy">{label}</span>
    </Button>
  );
}

export function LayoutSwitch(): ReactNode {
  return useStore(layout) === "icons" ? (
    <IconButton icon={<List />} label="Show details" onPress={() => layout.set("details")} />
  ) : (
    <IconButton icon={<LayoutGrid />} label="Show as icons" onPress={() => layout.set("icons")} />
  );
}

const ASKABLE = ["new", "move", "delegate", "history", "properties"];

/** The public site's toolbar links here with `?do=history` and the like. */
function useAskedAction(actions: Record<string, Entry | false | undefined>, isKnown: boolean): void {
  const asked = useParam("do");
  const start = useEffectEvent((name: string) => {
    setParams({ do: undefined });
    const entry = (ASKABLE.includes(name) && actions[name]) || undefined;
    if (entry?.run) void attempt(entry.run);
  });
  useEffect(() => {
    if (asked && isKnown) start(asked);
  }, [asked, isKnown]);
}
