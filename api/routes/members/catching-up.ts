import { Type } from "typebox";
import { notFound } from "../../../domain/refusal.ts";
import { threadOf } from "../../../domain/threads/thread-of.ts";
import { asNodeId } from "../../../domain/tree/node.ts";
import { nodesOf } from "../../../domain/tree/walk.ts";
import { threadWith } from "../../../projections/boards/list-messages.ts";
import { pageOfItems } from "../../../projections/reading/paging.ts";
import { openNode } from "../../../projections/reading/reading.ts";
import { listOf } from "../../../projections/resources.ts";
import { followedAs, followedBy, startFollowing, stopFollowing } from "../../catching-up/follows.ts";
import { LatestThread, listLatest } from "../../catching-up/latest.ts";
import { markRead } from "../../catching-up/read-marks.ts";
import { Done, paged, pagingOf, route } from "../../http/route.ts";
import { inboxOf, isAboutPost, markNotesRead, setWantsMail } from "../../notifications/inbox.ts";
import { mayBeTold, NotificationResource, presentNotes } from "../../notifications/present-notes.ts";

const Following = Type.Object({ following: Type.Boolean() });

export const catchingUpRoutes = [
  route({
    method: "get",
    path: "/latest",
    summary: "The threads of all the boards that the caller may open, the one with the newest post first.",
    access: "guest",
    query: {
      ...paged,
      under: Type.Optional(Type.String({ description: "A node's id or path." })),
      unread: Type.Optional(
        Type.String({ pattern: "^(true|false|1|0|)$", description: "true: only those with unread posts." }),
      ),
    },
    result: listOf(LatestThread),
    handle(call) {
      const { reading, query } = call;
      const under = query.under ? openNode(reading, query.under) : undefined;
      return listLatest(reading, pagingOf(call), {
        under,
        unread: query.unread === "true" || query.unread === "1",
      });
    },
  }),
  route({
    method: "put",
    path: "/me/read",
    summary: "Marks a thread as read, with its notifications. Nothing is added to the log.",
    access: "member",
    body: Type.Object(
      { thread: Type.String({ description: "Its id, or that of any message in it." }) },
      { additionalProperties: false },
    ),
    result: Done,
    async handle({ desk, notifier, reading, caller, body }) {
      const thread = threadWith(reading, body.thread);
      if (!thread) return notFound("thread");
      const { site } = reading;
      await markRead(desk, caller.account, thread.id, site.counters.get("entry") ?? 0);
      await notifier.catchUp(caller.account);
      await markNotesRead(
        desk,
        caller.account,
        (note) =>
          isAboutPost(note) && nodesOf(site, [note.node]).some((post) => threadOf(post) === thread.id),
      );
      return {};
    },
  }),
  route({
    method: "get",
    path: "/me/follows",
    summary: "The ids of the threads and boards that the caller follows and may open.",
    access: "member",
    result: listOf(Type.Object({ id: Type.String() })),
    async handle({ reading, caller }) {
      const ids = await followedBy(reading.vault.records, caller.account);
      return { items: ids.filter((id) => followedAs(reading, id) === id).map((id) => ({ id })), next: null };
    },
  }),
  route({
    method: "put",
    path: "/me/follows/{id}",
    summary: "Follows a thread's replies, or a board's new threads.",
    access: "member",
    result: Following,
    async handle({ desk, reading, caller, param }) {
      const id = followedAs(reading, param("id"));
      return id
        ? ((await startFollowing(desk, caller.account, id)) ?? { following: true })
        : notFound("thread or board");
    },
  }),
  route({
    method: "delete",
    path: "/me/follows/{id}",
    summary: "Stops following a thread or a board.",
    access: "member",
    result: Following,
    async handle({ desk, reading, caller, param }) {
      await stopFollowing(
        desk,
        caller.account,
        followedAs(reading, param("id")) ?? asNodeId(param("id")) ?? "",
      );
      return { following: false };
    },
  }),
  route({
    method: "get",
    path: "/me/notifications",
    summary:
      "The caller's latest notifications, newest first, but for those about what they may no longer open.",
    access: "member",
    query: paged,
    result: listOf(NotificationResource),
    async handle(call) {
      const { notifier, reading, caller } = call;
      await notifier.catchUp(caller.account);
      const { notes } = await inboxOf(reading.vault.records, caller.account);
      const { items, next } = pageOfItems(
        notes.filter((note) => mayBeTold(reading, note)),
        pagingOf(call),
        ({ position, id }) => `${1e15 - position} ${id}`,
      );
      return { items: await presentNotes(reading, items), next };
    },
  }),
  route({
    method: "patch",
    path: "/me/notifications",
    summary: "Marks notifications as read, or says whether new ones are also to come by e-mail.",
    access: "member",
    body: Type.Object(
      {
        read: Type.Optional(Type.Array(Type.String(), { maxItems: 1000, description: "Their ids." })),
        mail: Type.Optional(Type.Boolean()),
      },
      { additionalProperties: false },
    ),
    result: Done,
    async handle({ desk, caller, body: { read, mail } }) {
      if (read) await markNotesRead(desk, caller.account, ({ id }) => read.includes(id));
      if (mail !== undefined) await setWantsMail(desk, caller.account, mail);
      return {};
    },
  }),
];
