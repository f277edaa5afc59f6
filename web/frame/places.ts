import { useQuery } from "@tanstack/react-query";
import {
  Activity,
  DatabaseSearch,
  FilePen,
  type LucideIcon,
  MailPlus,
  Settings,
  Shield,
  Trash2,
  UserRoundKey,
} from "lucide-react";
import type { NodeResource } from "../../client/index.ts";
import { reaches } from "../kit/index.ts";
import { useNode } from "../nodes/queries.ts";
import { client } from "../window/client.ts";
import { useMe } from "../window/session.ts";

interface Place {
  readonly label: string;
  readonly path: string;
  readonly icon: LucideIcon;
}

const NONE: readonly NodeResource[] = [];

/** The first of the nodes that were delegated to the caller. */
export function useAreas(): readonly NodeResource[] {
  const { data } = useQuery({
    queryKey: ["first areas"],
    queryFn: () => client.list<NodeResource>("/me/areas").page(),
    enabled: useMe() !== null,
  });
  return data?.items ?? NONE;
}

/** The screens beside the tree that are of use to the caller. */
export function usePlaces(): Place[] {
  const me = useMe();
  const areas = useAreas();
  const root = useNode("root").data;
  const isSysop = [root, ...areas].some((node) => node && reaches(node.level, "sysop"));
  return [
    me && { label: "My areas", path: "/areas", icon: UserRoundKey },
    isSysop && { label: "Activity", path: "/activity", icon: Activity },
    [root, ...areas].some((node) => node && reaches(node.level, "host")) && {
      label: "Cases",
      path: "/cases",
      icon: Shield,
    },
    isSysop && { label: "Drafts", path: "/drafts", icon: FilePen },
    isSysop && { label: "Trash", path: "/trash", icon: Trash2 },
    isSysop && { label: "Query", path: "/query", icon: DatabaseSearch },
    me?.appointedManager &&
      !me.administrator && { label: "Invitations", path: "/invitations", icon: MailPlus },
    me?.administrator && { label: "Administration", path: "/admin", icon: Settings },
  ].filter((place) => !!place);
}
