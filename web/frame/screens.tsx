import { Compass } from "lucide-react";
import { lazy, type ReactNode, Suspense } from "react";
import { SignInScreen } from "../account/sign-in.tsx";
import { AreasScreen } from "../explorer/found.tsx";
import { NodeScreen } from "../explorer/node-screen.tsx";
import { TrashScreen } from "../explorer/trash.tsx";
import { Empty, Loading, useStore } from "../kit/index.ts";
import { SearchScreen } from "../search/search-screen.tsx";
import { currentUrl, nodeIn } from "../window/location.ts";
import { useMe } from "../window/session.ts";
import { Screen } from "./screen.tsx";

const ActivityScreen = lazy(() => import("../history/activity-screen.tsx"));
const QueryScreen = lazy(() => import("../content/query-screen.tsx"));
const InvitationsScreen = lazy(() => import("../admin/joining/invitations-screen.tsx"));
const DraftsScreen = lazy(() => import("../drafts/drafts-screen.tsx"));
const CasesScreen = lazy(() => import("../moderation/cases-screen.tsx"));
const AdminScreen = lazy(() => import("../admin/admin-screen.tsx"));

/** The screen for the window's address. */
export function CurrentScreen(): ReactNode {
  const url = useStore(currentUrl);
  const me = useMe();
  const node = nodeIn(url);
  const [, first, second] = url.pathname.split("/");
  if (node) return <NodeScreen id={node} />;
  if (first === "search") return <SearchScreen />;
  if (first === "sign-in" || !me) return <SignInScreen />;
  if (first === "areas") return <AreasScreen />;
  if (first === "trash") return <TrashScreen />;
  return <Suspense fallback={<Loading />}>{rareScreen(first, second)}</Suspense>;
}

/** Most people never open these, so their code loads on demand. */
function rareScreen(first?: string, second?: string): ReactNode {
  if (first === "activity") return <ActivityScreen />;
  if (first === "drafts") return <DraftsScreen id={second} />;
  if (first === "cases") return <CasesScreen />;
  if (first === "query") return <QueryScreen />;
  if (first === "invitations") return <InvitationsScreen />;
  if (first === "admin") return <AdminScreen page={second} />;
  return (
    <Screen title="Not found">
      <Empty icon={Compass} title="There is no such page" action={<a href="/">Go to the top of the site</a>}>
        Check the address.
      </Empty>
    </Screen>
  );
}
