import { FileQuestionMark, LockKeyhole, Unlink } from "lucide-react";
import type { ReactNode } from "react";
import type { NodeResource } from "../../client/index.ts";
import { SignInScreen } from "../account/sign-in.tsx";
import { Screen } from "../frame/screen.tsx";
import { Awaiting, Empty, isRefusal, reaches, Segments } from "../kit/index.ts";
import { Name } from "../listing/rename-box.tsx";
import { descriptionOf, kindOpened, mayHold, nameOf } from "../nodes/kinds.ts";
import { Marks, NodeIcon } from "../nodes/node-icon.tsx";
import { useNode } from "../nodes/queries.ts";
import { setParams, useParam, usePast } from "../window/location.ts";
import { useMe } from "../window/session.ts";
import { ChildChips, Contents } from "./contents.tsx";
import { AreasScreen } from "./found.tsx";
import { NodeToolbar } from "./toolbar.tsx";
import { ViewHost } from "./view-host.tsx";

export function NodeScreen({ id }: { id: string }): ReactNode {
  const at = usePast();
  const me = useMe();
  const query = useNode(id, at);
  const node = query.data;
  if (isRefusal(query.error, "not-found") || isRefusal(query.error, "forbidden")) {
    if (!me) return <SignInScreen />;
    return id === "root" && at === undefined ? <AreasScreen /> : <Missing isPast={at !== undefined} />;
  }
  return node ? <Opened key={node.id} node={node} /> : <Awaiting query={query} />;
}

function Missing({ isPast }: { isPast: boolean }): ReactNode {
  return (
    <Screen title="Not found">
      <Empty
        icon={FileQuestionMark}
        title={isPast ? "There is nothing to show at this time" : "There is nothing here"}
      >
        {isPast
          ? "The past shows only what was there then, and only where you are a sysop. Move the slider, or open one of your areas."
          : "It may have been deleted, or it is in an area that you cannot see. Search for it, or look in the trash."}
      </Empty>
    </Screen>
  );
}

function Opened({ node }: { node: NodeResource }): ReactNode {
  const at = usePast();
  const asked = useParam("show");
  const target = useNode(node.target, at);
  const inner = node.target ? target.data : node;
  const kind = kindOpened(node);
  const view = kind?.view;
  const hasBoth = view && mayHold(node) && (node.hasChildren || asked === "contents");
  // Not every view can show the past, but the contents always can.
  const usual = at !== undefined && !kind?.body ? "contents" : "view";
  const shown = view && !(hasBoth && (asked ?? usual) === "contents") ? "view" : "contents";

  function body(): ReactNode {
    if (node.target === null) {
      return (
        <Empty icon={Unlink} title="This link leads nowhere">
          Its target was deleted, or is hidden from you. You can remove the link from its folder.
        </Empty>
      );
    }
    if (!inner) return <Awaiting query={target} />;
    if (!reaches(inner.level, "observer")) {
      return (
        <Empty icon={LockKeyhole} title="You cannot open this">
          Ask a manager of this area for access.
        </Empty>
      );
    }
    if (!view || shown === "contents") return <Contents node={node} inner={inner} />;
    return (
      <>
        {hasBoth && <ChildChips node={inner} />}
        <ViewHost key={`${inner.id} ${at === undefined}`} address={view} node={inner} />
      </>
    );
  }

  return (
    <Screen
      title={nameOf(node)}
      heading={<Name node={node} origin="title" />}
      icon={<NodeIcon node={node} />}
      about={descriptionOf(node) || (inner && descriptionOf(inner))}
      badges={<Marks node={node} spelled />}
      fills
    >
      <NodeToolbar isListing={shown === "contents"}>
        {hasBoth && (
          <Segments
            label="Show"
            options={{ view: kind?.label ?? "View", contents: "Contents" }}
            value={shown}
            onChange={(show) => setParams({ show: show === usual ? undefined : show })}
          />
        )}
      </NodeToolbar>
      {body()}
    </Screen>
  );
}
