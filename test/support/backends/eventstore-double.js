// Stands in for an EventStoreDB node, behind the service definitions that the real client ships.
// It has Append, Read and gossip. BatchAppend is advertised, as on a real server, but refused: no adapter may use it.
import { once } from "node:events";
import { createRequire } from "node:module";
import { promisify } from "node:util";
import { compressWhenOffered } from "./eventstore-gzip.js";
import {
  appendOutcome,
  clusterInfo,
  eventMessage,
  eventOf,
  failure,
  notice,
  rangeOf,
} from "./eventstore-messages.js";
import { Streams } from "./eventstore-streams.js";

const require = createRequire(import.meta.url);
const { Server, ServerCredentials, status } = require("@grpc/grpc-js");
const { StreamsService } = require("@eventstore/db-client/generated/streams_grpc_pb");
const { GossipService } = require("@eventstore/db-client/generated/gossip_grpc_pb");
const { ServerFeaturesService } = require("@eventstore/db-client/generated/serverfeatures_grpc_pb");
const { SupportedMethod, SupportedMethods } = require("@eventstore/db-client/generated/serverfeatures_pb");

const UUID = /^(?!0{8}-0{4}-0{4}-0{4}-0{12})[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/i;
const LATE_COMMIT_MS = 10;

export class EventStoreDouble {
  streams;
  /** Shared by the nodes of one cluster, as `streams` is. */
  cluster;
  /** A frozen node keeps its connections, and answers no call. */
  isFrozen = false;
  /** As for a user who lacks the right `$mr`. */
  deniesMetadata = false;
  compressedMessages = 0;
  maxAppendSize = 1024 * 1024;
  /** The ids of each append that has arrived whole. */
  appends = [];
  /**
   * Each call takes the next fault of its kind, if there is one.
   * append: "lose-reply", "time-out-and-commit", "time-out", "never-reply", "not-leader"
   * read: "never-reply", "end-early", "cut", "deny", "deleted"
   * delivery, of an append to a subscription: "cut", "end", "repeat-caught-up"
   */
  faults = { append: [], read: [], delivery: [] };
  port = 0;
  #server;
  #settings;
  #subscriptions = new Set();

  /** `compresses` as KurrentDB does, and EventStoreDB does not. `tls` is a key and a certificate. */
  constructor({ joins, compresses = true, tls } = {}) {
    this.#settings = { compresses, tls };
    this.streams = joins?.streams ?? new Streams();
    this.cluster = joins?.cluster ?? { nodes: [], leader: this };
    this.cluster.nodes.push(this);
  }

  get url() {
    return `esdb://127.0.0.1:${this.port}?tls=false`;
  }

  get subscribers() {
    return this.#subscriptions.size;
  }

  /** Starts, or starts again on the same port with the data kept. */
  async start() {
    const server = new Server({ "grpc.max_receive_message_length": 16_767_216 });
    const { compresses, tls } = this.#settings;
    if (compresses) compressWhenOffered(server, () => this.compressedMessages++);
    server.addService(StreamsService, {
      append: (call, reply) => this.#asLeader(reply, () => this.#append(call, reply)),
      read: (call) =>
        this.#asLeader(
          (error) => call.emit("error", error),
          () => this.#read(call),
        ),
    });
    server.addService(GossipService, {
      read: (_, reply) => this.isFrozen || reply(null, clusterInfo(this.cluster)),
    });
    const batchAppend = new SupportedMethod()
      .setServiceName("event_store.client.streams.streams")
      .setMethodName("batchappend");
    server.addService(ServerFeaturesService, {
      getSupportedMethods: (_, reply) => reply(null, new SupportedMethods().setMethodsList([batchAppend])),
    });
    const bind = promisify(server.bindAsync.bind(server));
    const credentials = tls
      ? ServerCredentials.createSsl(null, [{ private_key: tls.key, cert_chain: tls.certificate }])
      : ServerCredentials.createInsecure();
    this.port = await bind(`127.0.0.1:${this.port}`, credentials);
    this.#server = server;
    return this;
  }

  stop() {
    this.#server.forceShutdown();
  }

  #asLeader(refuse, serve) {
    if (this.isFrozen) return;
    if (this.cluster.leader === this) serve();
    else refuse(this.#failureOf("not-leader"));
  }

  #append(call, reply) {
    const messages = [];
    call.on("data", (message) => messages.push(message));
    call.on("end", () => {
      if (call.cancelled || messages.length === 0) return;
      const options = messages[0].getOptions();
      const name = Buffer.from(options.getStreamIdentifier().getStreamName_asU8()).toString();
      const events = messages.slice(1).map((message) => eventOf(message.getProposedMessage()));
      const refusal = this.#refusalOf(options, events);
      if (refusal) return reply(refusal);

      this.appends.push(events.map(({ id }) => id));
      const expected = options.hasNoStream() ? -1 : Number(options.getRevision());
      const commit = () => appendOutcome(this.streams.commit(name, expected, events));
      const fault = this.faults.append.shift();
      if (!fault) return reply(null, commit());
      if (fault === "lose-reply") commit();
      if (fault === "time-out-and-commit") setTimeout(commit, LATE_COMMIT_MS);
      if (fault !== "never-reply") reply(this.#failureOf(fault));
    });
  }

  #refusalOf(options, events) {
    if (options.hasAny() || options.hasStreamExists()) {
      return failure(status.UNIMPLEMENTED, "Only an exact revision makes a repeated append safe.");
    }
    if (!events.every(({ id }) => UUID.test(id))) return failure(status.UNKNOWN, "Bad event id.");
    const size = events.reduce(
      (sum, { data, metadata, type }) => sum + data.length + metadata.length + 2 * type.length,
      0,
    );
    if (size <= this.maxAppendSize) return undefined;
    return failure(status.INVALID_ARGUMENT, "Maximum append size exceeded.", {
      exception: "maximum-append-size-exceeded",
      "maximum-append-size": this.maxAppendSize,
    });
  }

  async #read(call) {
    const options = call.request.getOptions();
    const name = Buffer.from(options.getStream().getStreamIdentifier().getStreamName_asU8()).toString();
    if (options.hasSubscription()) return this.#subscribe(call, name, options.getStream());
    const fault = name.startsWith("$$") ? this.deniesMetadata && "deny" : this.faults.read.shift();
    if (fault === "never-reply") return;
    if (fault === "deny" || fault === "deleted") return call.emit("error", this.#failureOf(fault, name));
    const stored = this.streams.get(name);
    const visible = this.streams.visible(name);
    if (!visible) call.write(notice("stream-not-found", name));

    const revisions = visible ? rangeOf(options, visible) : [];
    for (const revision of fault ? revisions.slice(0, Math.ceil(revisions.length / 2)) : revisions) {
      if (!call.write(eventMessage(name, revision, stored[revision]))) await once(call, "drain");
    }
    if (fault === "cut") call.emit("error", this.#failureOf(fault));
    else call.end();
  }

  #subscribe(call, name, from) {
    const length = () => this.streams.get(name)?.length ?? 0;
    let next = from.hasStart() ? 0 : from.hasEnd() ? length() : Number(from.getRevision()) + 1;
    const sendUpTo = (end) => {
      for (; next < end; next += 1) call.write(eventMessage(name, next, this.streams.get(name)[next]));
    };
    const deliver = (grown) => {
      if (grown !== name || this.isFrozen) return;
      const fault = this.faults.delivery.shift();
      if (fault === "repeat-caught-up") call.write(notice("caught-up"));
      if (fault !== "cut" && fault !== "end") return sendUpTo(length());
      sendUpTo(Math.floor((next + length()) / 2));
      end();
      if (fault === "cut") call.emit("error", this.#failureOf(fault));
      else call.end();
    };
    const end = () => {
      this.streams.growth.off("appended", deliver);
      this.#subscriptions.delete(call);
    };
    call.write(notice("confirmation"));
    sendUpTo(length());
    call.write(notice("caught-up"));
    this.streams.growth.on("appended", deliver);
    this.#subscriptions.add(call);
    call.on("cancelled", end);
  }

  #failureOf(fault, stream) {
    if (fault.startsWith("time-out")) return failure(status.ABORTED, "Operation timed out.");
    if (fault === "deny") {
      return failure(status.PERMISSION_DENIED, "Access denied.", { exception: "access-denied" });
    }
    if (fault === "deleted") {
      return failure(status.FAILED_PRECONDITION, "Deleted.", {
        exception: "stream-deleted",
        "stream-name": stream,
      });
    }
    if (fault === "not-leader") {
      const leader = {
        "leader-endpoint-host": "127.0.0.1",
        "leader-endpoint-port": this.cluster.leader.port,
      };
      return failure(status.NOT_FOUND, "Leader info available.", { exception: "not-leader", ...leader });
    }
    return failure(status.UNAVAILABLE, "Connection dropped.");
  }
}
