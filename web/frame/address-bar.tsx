import {
  ArrowLeft,
  ArrowRight,
  ArrowUp,
  ChevronRight,
  CornerDownRight,
  PanelLeft,
  Search,
} from "lucide-react";
import { Fragment, type ReactNode, useRef } from "react";
import { dropZone } from "../actions/dragging.ts";
import { attempt, IconButton, isRefusal, useStore } from "../kit/index.ts";
import { nameOf } from "../nodes/kinds.ts";
import { useTrail } from "../nodes/queries.ts";
import { client } from "../window/client.ts";
import { addressOf, currentUrl, go, nodeAddress, nodeIn, openNode, pastIn } from "../window/location.ts";
import { usePlaces } from "./places.ts";

export function AddressBar({
  isDrawerOpen,
  onDrawer,
}: {
  isDrawerOpen: boolean;
  onDrawer(): void;
}): ReactNode {
  const url = useStore(currentUrl);
  const id = nodeIn(url);
  const at = pastIn(url);
  const found = useTrail(id, at);
  const trail = id ? found : [];
  const above = trail.at(-2)?.id;
  const other = usePlaces().find(({ path }) => url.pathname.startsWith(path));

  const search = (q: string): void =>
    go(addressOf("/search", { q, from: id ?? url.searchParams.get("from") ?? "" }));
  return (
    <div className="address-bar">
      <span className="cramped">
        <IconButton icon={<PanelLeft />} label="Folders" aria-expanded={isDrawerOpen} onPress={onDrawer} />
      </span>
      <span className="row tight roomy">
        <IconButton icon={<ArrowLeft />} label="Back" onPress={() => history.back()} />
        <IconButton icon={<ArrowRight />} label="Forward" onPress={() => history.forward()} />
      </span>
      <IconButton
        icon={<ArrowUp />}
        label="Up"
        keys="Alt+↑"
        isDisabled={!above}
        onPress={() => above && openNode(above)}
      />
      <nav className="crumbs" aria-label="Breadcrumb">
        <div>
          {trail.map((node, index) => (
            <Fragment key={node.id}>
              {index > 0 && <ChevronRight />}
              <a
                href={nodeAddress(node.id)}
                aria-current={index === trail.length - 1 ? "page" : undefined}
                {...(at === undefined && dropZone(() => ({ parent: node, mark: "inside" })))}
              >
                {nameOf(node)}
              </a>
            </Fragment>
          ))}
          {other && <a href={other.path}>{other.label}</a>}
          {url.pathname === "/search" && <a href={url.href}>Search</a>}
        </div>
      </nav>
      <div className="boxes">
        <Box id="go-box" label="Go" hint="Go word or path" icon={<CornerDownRight />} onEnter={goTo} />
        <Box id="search-box" label="Search" hint="Search" icon={<Search />} onEnter={search} keepsText />
      </div>
    </div>
  );
}

async function goTo(text: string): Promise<void> {
  const isAddress = text.startsWith("/") || /^\d+-\d+-\d+$/.test(text);
  try {
    openNode((await (isAddress ? client.node(text, { at: pastIn(currentUrl.get()) }) : client.go(text))).id);
  } catch (error) {
    if (!isRefusal(error, "not-found")) throw error;
    throw new Error(
      isAddress ? `There is nothing at ${text}.` : `“${text}” is not a go word. Try searching for it.`,
    );
  }
}

interface BoxProps {
  readonly id: string;
  readonly label: string;
  readonly hint: string;
  readonly icon: ReactNode;
  readonly keepsText?: boolean;
  onEnter(text: string): unknown;
}

function Box({ id, label, hint, icon, keepsText, onEnter }: BoxProps): ReactNode {
  const input = useRef<HTMLInputElement>(null);
  async function enter(): Promise<void> {
    const box = input.current;
    if (!box?.value.trim()) return;
    await onEnter(box.value.trim());
    if (!keepsText) box.value = "";
    document.querySelector("main")?.focus();
  }
  return (
    <form
      className="box"
      onSubmit={(event) => {
        event.preventDefault();
        void attempt(enter);
      }}
    >
      {icon}
      <input ref={input} id={id} aria-label={label} placeholder={hint} autoComplete="off" enterKeyHint="go" />
    </form>
  );
}
