// The double's side of the wire format, in the message classes that the real client ships.
import { randomUUID } from "node:crypto";
import { createRequire } from "node:module";

const require = createRequire(import.meta.url);
const { Metadata } = require("@grpc/grpc-js");
const { AppendResp, ReadReq, ReadResp } = require("@eventstore/db-client/generated/streams_pb");
const { ClusterInfo, EndPoint, MemberInfo } = require("@eventstore/db-client/generated/gossip_pb");
const { Empty, StreamIdentifier, UUID } = require("@eventstore/db-client/generated/shared_pb");

const TICKS_PER_MS = 10_000n;

export function eventOf(proposed) {
  return {
    id: proposed.getId().getString().toLowerCase(),
    type: proposed.getMetadataMap().get("type"),
    contentType: proposed.getMetadataMap().get("content-type"),
    data: Buffer.from(proposed.getData_asU8()),
    metadata: Buffer.from(proposed.getCustomMetadata_asU8()),
    created: Date.now(),
  };
}

export function eventMessage(stream, revision, { id, type, contentType, data, metadata, created }) {
  const recorded = new ReadResp.ReadEvent.RecordedEvent()
    .setId(new UUID().setString(id))
    .setStreamIdentifier(identifierOf(stream))
    .setStreamRevision(String(revision))
    .setPreparePosition(String(revision))
    .setCommitPosition(String(revision))
    .setCustomMetadata(metadata)
    .setData(data);
  recorded
    .getMetadataMap()
    .set("type", type)
    .set("content-type", contentType)
    .set("created", String(BigInt(created) * TICKS_PER_MS));
  return new ReadResp().setEvent(new ReadResp.ReadEvent().setEvent(recorded).setNoPosition(new Empty()));
}

export function notice(kind, stream) {
  const message = new ReadResp();
  if (kind === "confirmation") return message.setConfirmation(new ReadResp.SubscriptionConfirmation());
  if (kind === "caught-up") return message.setCaughtUp(new ReadResp.CaughtUp());
  return message.setStreamNotFound(new ReadResp.StreamNotFound().setStreamIdentifier(identifierOf(stream)));
}

/** A success with the `last` revision written, or else a conflict, which is an ordinary reply too. */
export function appendOutcome({ last, expected, head }) {
  if (last !== undefined) {
    const position = new AppendResp.Position()
      .setCommitPosition(String(last))
      .setPreparePosition(String(last));
    return new AppendResp().setSuccess(
      new AppendResp.Success().setCurrentRevision(String(last)).setPosition(position),
    );
  }
  const conflict = new AppendResp.WrongExpectedVersion();
  if (head < 0) conflict.setCurrentNoStream(new Empty());
  else conflict.setCurrentRevision(String(head));
  if (expected < 0) conflict.setExpectedNoStream(new Empty());
  else conflict.setExpectedRevision(String(expected));
  return new AppendResp().setWrongExpectedVersion(conflict);
}

export function failure(code, details, trailers = {}) {
  const metadata = new Metadata();
  for (const [name, value] of Object.entries(trailers)) metadata.set(name, String(value));
  return { code, details, metadata };
}

/** The revisions that a read asks for, in its order. Its first is inclusive. */
export function rangeOf(options, visible) {
  const from = options.getStream();
  const start = from.hasStart() ? 0 : from.hasEnd() ? visible.end : Number(from.getRevision());
  const isBackwards = options.getReadDirection() === ReadReq.Options.ReadDirection.BACKWARDS;
  const first = isBackwards ? Math.min(start, visible.end - 1) : Math.max(start, visible.first);
  const available = isBackwards ? first + 1 - visible.first : visible.end - first;
  const count = Math.min(Number(options.getCount()), Math.max(0, available));
  return Array.from({ length: count }, (_, step) => (isBackwards ? first - step : first + step));
}

/** What gossip says of a cluster. */
export function clusterInfo({ nodes, leader }) {
  const { LEADER, FOLLOWER } = MemberInfo.VNodeState;
  const members = nodes.map((node) =>
    new MemberInfo()
      .setInstanceId(new UUID().setString(randomUUID()))
      .setState(node === leader ? LEADER : FOLLOWER)
      .setIsAlive(true)
      .setHttpEndPoint(new EndPoint().setAddress("127.0.0.1").setPort(node.port)),
  );
  return new ClusterInfo().setMembersList(members);
}

function identifierOf(stream) {
  return new StreamIdentifier().setStreamName(Buffer.from(stream));
}
