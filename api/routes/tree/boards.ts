import { listTopBoards } from "../../../projections/boards.ts";
import { openKind } from "../../../projections/reading/reading.ts";
import { listOf, MessageResource, NodeResource, ThreadResource } from "../../../projections/resources.ts";
import { listMessages, listThreads } from "../../../projections/threads.ts";
import { paged, pagingOf, route } from "../../http/route.ts";

export const boardRoutes = [
  route({
    method: "get",
    path: "/boards",
    summary: "The boards at the top of their BBS trees.",
    access: "guest",
    query: paged,
    result: listOf(NodeResource),
    handle: (call) => listTopBoards(call.reading, pagingOf(call)),
  }),

  route({
    method: "get",
    path: "/boards/{id}/threads",
    summary: "A board's threads: the pinned ones, then by their last post.",
    access: "guest",
    query: paged,
    result: listOf(ThreadResource),
    handle: (call) =>
      listThreads(call.reading, openKind(call.reading, call.param("id"), "board"), pagingOf(call)),
  }),

  route({
    method: "get",
    path: "/boards/{id}/threads/{thread}",
    summary: "A thread's messages with their texts, oldest first.",
    access: "guest",
    query: paged,
    result: listOf(MessageResource),
    handle: (call) =>
      listMessages(
        call.reading,
        openKind(call.reading, call.param("id"), "board"),
        call.param("thread"),
        pagingOf(call),
      ),
  }),
];
