import { Compass } from "lucide-react";
import { lazy, type ReactNode, Suspense } from "react";
import { type ScreenName, screenAt } from "../../domain/editor-screens.ts";
import { SignInScreen } from "../account/sign-in.tsx";
import { AreasScreen } from "../explorer/found.tsx";
import { NodeScreen } from "../explorer/node-screen.tsx";
import { TrashScreen } from "../explorer/trash.tsx";
import { Empty, Loading, useStore } from "../kit/index.ts";
import { SearchScreen } from "../search/search-screen.tsx";
import { currentUrl, nodeIn } from "../window/location.ts";
import { useMe } from "../window/session.ts";
import { Screen } from "./screen.tsx";

// Most people never open these, so their code loads on demand.
const ActivityScreen = lazy(() => import("../history/activity-screen.tsx"));
const QueryScreen = lazy(() => import("../content/query-screen.tsx"));
const InvitationsScreen = lazy(() => import("../admin/joining/invitations-screen.tsx"));
const DraftsScreen = lazy(() => import("../drafts/drafts-screen.tsx"));
const CasesScreen = lazy(() => import("../moderation/cases-screen.tsx"));
const AdminScreen = lazy(() => import("../admin/admin-screen.tsx"));

/** `page` is the second part of the address. */
const SCREENS: Readonly<Record<ScreenName, (page?: string) => ReactNode>> = {
  search: () => <SearchScreen />,
  "sign-in": () => <SignInScreen />,
  areas: () => <AreasScreen />,
  trash: () => <TrashScreen />,
  activity: () => <ActivityScreen />,
  drafts: (id) => <DraftsScreen id={id} />,
  cases: () => <CasesScreen />,
  query: () => <QueryScreen />,
  invitations: () => <InvitationsScreen />,
  admin: (page) => <AdminScreen page={page} />,
};

/** The screen for the window's address. */
export function CurrentScreen(): ReactNode {
  const url = useStore(currentUrl);
  const me = useMe();
  const node = nodeIn(url);
  const name = screenAt(url.pathname);
  if (node) return <NodeScreen id={node} />;
  if (!me && name !== "search") return <SignInScreen />;
  if (!name) return <NotFound />;
  return <Suspense fallback={<Loading />}>{SCREENS[name](url.pathname.split("/")[2])}</Suspense>;
}

function NotFound(): ReactNode {
  return (
    <Screen title="Not found">
      <Empty icon={Compass} title="There is no such page" action={<a href="/">Go to the top of the site</a>}>
        Check the address.
      </Empty>
    </Screen>
  );
}
