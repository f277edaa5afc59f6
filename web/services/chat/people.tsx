import { useQuery } from "@tanstack/react-query";
import { Volume2, VolumeOff } from "lucide-react";
import { type ReactNode, useEffect } from "react";
import type { PersonResource, ViewContext } from "../../../client/index.ts";
import { Avatar, type Entry, MoreMenu, reaches } from "../../kit/index.ts";

const PRESENCE_MS = 4000;
const MINUTE = 60_000;
const SPANS = { "For ten minutes": 10, "For an hour": 60, "For a day": 1440, "Until it is lifted": 0 };

export interface Mute {
  readonly account: PersonResource;
  readonly until: string | null;
}

/** Hosts get all the room's mutes, and others their own. */
export function useMutes({ client, node, me }: ViewContext): readonly Mute[] {
  const { data } = useQuery({
    queryKey: ["mutes"],
    queryFn: () => client.get<{ result: Mute[] }>(`/nodes/${node.id}/queries/mutes`),
    enabled: me !== null,
    // A mute runs out without an event, and only hosts are told of one.
    refetchInterval: PRESENCE_MS,
  });
  return data?.result ?? [];
}

export function muteEntry(
  { client, node, me }: ViewContext,
  person: PersonResource,
  mutes: readonly Mute[],
): Entry | false {
  if (person.id === me?.id || person.login === null || !reaches(node.level, "host")) return false;
  const whom = { room: node.id, account: person.id };
  if (mutes.some(({ account }) => account.id === person.id)) {
    return { label: "Unmute", icon: <Volume2 />, run: () => client.change({ type: "Unmute", ...whom }) };
  }
  const choices = Object.entries(SPANS).map(([label, minutes]) => ({
    label,
    run() {
      const until = minutes > 0 ? new Date(Date.now() + minutes * MINUTE).toISOString() : undefined;
      return client.change({ type: "Mute", ...whom, until });
    },
  }));
  return { label: "Mute", icon: <VolumeOff />, submenu: [choices] };
}

export function People({ context, mutes }: { context: ViewContext; mutes: readonly Mute[] }): ReactNode {
  const { client, node, me } = context;
  const path = `/rooms/${node.id}/presence`;
  const isMember = me !== null;
  const { data } = useQuery({
    queryKey: ["presence"],
    queryFn: () => client.request<{ items: PersonResource[] }>(isMember ? "PUT" : "GET", path),
    refetchInterval: PRESENCE_MS,
  });
  useEffect(
    // If leaving fails, the presence runs out by itself.
    () => (isMember ? () => void client.request("DELETE", path).catch(() => undefined) : undefined),
    [client, path, isMember],
  );

  const group = (heading: string, people: readonly PersonResource[]): ReactNode => (
    <>
      <h2>
        {heading} <span className="muted">{people.length}</span>
      </h2>
      <ul aria-label={heading}>
        {people.map((person) => (
          <li key={person.id} className="row">
            <Avatar name={person.displayName} />
            <span className="grow clip">{person.displayName}</span>
            <MoreMenu
              label={`Moderate ${person.displayName}`}
              groups={[[muteEntry(context, person, mutes)]]}
            />
          </li>
        ))}
      </ul>
    </>
  );
  return (
    <div className="room-people">
      {group("Here now", data?.items ?? [])}
      {mutes.length > 0 &&
        reaches(node.level, "host") &&
        group(
          "Muted",
          mutes.map(({ account }) => account),
        )}
    </div>
  );
}
