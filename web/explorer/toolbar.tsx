import { ChevronDown, LayoutGrid, List, Plus } from "lucide-react";
import { type ReactNode, useEffect, useEffectEvent } from "react";
import { MenuTrigger, Toolbar } from "react-aria-components";
import {
  attempt,
  Button,
  type Entry,
  IconButton,
  MenuPopover,
  MoreMenu,
  useStore,
} from "../../editors/kit/view/index.ts";
import {
  actionsOfOne,
  clipboardActions,
  editActions,
  editorActions,
  newAction,
  timeTravel,
  transferActions,
} from "../actions/node-actions.tsx";
import { clipboard } from "../actions/placing.ts";
import { useScene } from "../actions/scene.ts";
import { setParams, useParam } from "../window/location.ts";
import { layout } from "../window/preferences.ts";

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
  const create = newAction(scene);
  const { cut, copy, paste, pasteLink } = clipboardActions(scene);
  const { rename, remove } = editActions(scene);
  const travel = timeTravel(scene);
  const { publicPage, delegate, lock, history, properties } = actionsOfOne(scene);
  // Above a listing, these buttons would be taken to mean its items.
  const onTargets = scene.origin === "list" || !isListing;
  useAskedAction({ delegate, history, properties, move: cut }, scene.editors.length > 0);

  return (
    <div className="toolbar">
      <Toolbar aria-label="Tools" className="row">
        {create && (
          <MenuTrigger>
            <Button look="primary" icon={Plus}>
              New <ChevronDown />
            </Button>
            <MenuPopover groups={create.submenu ?? []} />
          </MenuTrigger>
        )}
        {[properties, delegate].map((entry) => entry && <Tool key={entry.label} entry={entry} spelled />)}
        <span className="row roomy">
          {(onTargets ? [cut, copy, paste, rename, remove] : [paste]).map(
            (entry) => entry && <Tool key={entry.label} entry={entry} />,
          )}
        </span>
        <MoreMenu
          label="More actions"
          groups={[
            editorActions(scene),
            [cut, copy, paste, pasteLink],
            [rename, remove],
            transferActions(scene),
            [lock, history, travel, publicPage],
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
    <IconButton icon={<List />} label="Show as a list" onPress={() => layout.set("details")} />
  ) : (
    <IconButton icon={<LayoutGrid />} label="Show as icons" onPress={() => layout.set("icons")} />
  );
}

/** The public site's toolbar links here with `?do=history` and the like. */
function useAskedAction(actions: Record<string, Entry | false | undefined>, isKnown: boolean): void {
  const asked = useParam("do");
  const start = useEffectEvent((name: string) => {
    setParams({ do: undefined });
    const entry = (Object.hasOwn(actions, name) && actions[name]) || undefined;
    if (entry?.run) void attempt(entry.run);
  });
  useEffect(() => {
    if (asked && isKnown) start(asked);
  }, [asked, isKnown]);
}
