import { Type } from "typebox";
import { notFound } from "../../../domain/refusal.ts";
import { hasMessage, isLive, type Thread } from "../../../domain/threads/thread.ts";
import { locate } from "../../../domain/tree/locate.ts";
import { listDeletedThreads } from "../../../projections/boards/deleted-threads.ts";
import { listTopBoards } from "../../../projections/boards/list-boards.ts";
import { listMessages, pagingFrom, threadWith } from "../../../projections/boards/list-messages.ts";
import { listThreads, THREAD_SORTS } from "../../../projections/boards/list-threads.ts";
import { presentThread } from "../../../projections/boards/present-threads.ts";
import type { Reading } from "../../../projections/reading/reading.ts";
import { openKind } from "../../../projections/reading/reading.ts";
import {
  DeletedThreadResource,
  listOf,
  MessageResource,
  NodeResource,
  ThreadResource,
} from "../../../projections/resources.ts";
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
    query: {
      ...paged,
      sort: Type.Optional(
        Type.Enum([...THREAD_SORTS], {
          description: "last-post by default. subject and author need a sign-in.",
        }),
      ),
      reverse: Type.Optional(Type.Boolean()),
    },
    result: listOf(ThreadResource),
    handle: (call) =>
      listThreads(
        call.reading,
        openKind(call.reading, call.param("id"), "board"),
        pagingOf(call),
        call.query,
      ),
  }),

  route({
    method: "get",
    path: "/boards/{id}/deleted-threads",
    summary: "The threads that were deleted as a whole. It needs host.",
    access: "member",
    query: paged,
    result: listOf(DeletedThreadResource),
    handle: (call) =>
      listDeletedThreads(call.reading, openKind(call.reading, call.param("id"), "board"), pagingOf(call)),
  }),

  route({
    method: "get",
    path: "/threads/{id}",
    summary: "The thread that a message is in or began, wherever that is now.",
    access: "guest",
    result: ThreadResource,
    async handle({ reading, param }) {
      const thread = threadWith(reading, param("id"));
      return (thread && (await presentThread(reading, thread))) ?? notFound("thread");
    },
  }),

  route({
    method: "get",
    path: "/boards/{id}/threads/{thread}",
    summary:
      "A thread's messages with their texts, oldest first. It follows a thread that was moved or merged.",
    access: "guest",
    query: {
      ...paged,
      from: Type.Optional(
        Type.String({ pattern: "^\\d{1,10}-\\d{1,10}-\\d{1,15}$", description: "The message to begin at." }),
      ),
    },
    result: listOf(MessageResource),
    handle: (call) =>
      listMessages(
        call.reading,
        threadAt(call.reading, call.param("id"), call.param("thread")),
        pagingFrom(pagingOf(call), call.query.from),
      ),
  }),
];

/** The thread on the board that is named, if it is there, and otherwise where it has gone. */
function threadAt(reading: Reading, boardName: string, id: string): Thread {
  const board = locate(reading, boardName);
  const isThere = board && hasMessage(reading.site, { id, board: board.id }, isLive);
  return (!isThere && threadWith(reading, id)) || { id, board: openKind(reading, boardName, "board").id };
}
