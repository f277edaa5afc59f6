import type { ReactNode } from "react";
import { useStore } from "../kit/index.ts";
import { nameOf } from "../nodes/kinds.ts";
import { NodeIcon } from "../nodes/node-icon.tsx";
import { Tree } from "../tree/tree.tsx";
import { currentUrl, nodeAddress } from "../window/location.ts";
import { useAreas, usePlaces } from "./places.ts";

const AREAS_SHOWN = 5;

export function Sidebar(): ReactNode {
  const { pathname } = useStore(currentUrl);
  const areas = useAreas();
  return (
    <nav className="sidebar" aria-label="Places">
      <div className="sidebar-scroll">
        {areas.length > 0 && <div className="sidebar-label">Delegated to you</div>}
        {areas.slice(0, AREAS_SHOWN).map((area) => (
          <a key={area.id} className="place" href={nodeAddress(area.id)}>
            <NodeIcon node={area} />
            <span className="clip grow">{nameOf(area)}</span>
            <span className="muted small">{area.level}</span>
          </a>
        ))}
        <div className="sidebar-label">Folders</div>
        <Tree areas={areas} />
      </div>
      <div className="sidebar-foot">
        {usePlaces().map(({ label, path, icon: Icon }) => (
          <a
            key={path}
            className="place"
            href={path}
            aria-current={pathname.startsWith(path) ? "page" : undefined}
          >
            <Icon />
            {label}
          </a>
        ))}
      </div>
    </nav>
  );
}
