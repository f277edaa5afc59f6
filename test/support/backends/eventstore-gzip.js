// KurrentDB compresses each message for a caller that offers gzip. The server of grpc-js cannot, and hides
// the offer from its handlers, so this works on the HTTP/2 streams below it.
import { gzipSync } from "node:zlib";

const FRAME_BYTES = 5;

export function compressWhenOffered(server, onCompressed) {
  const setUp = server._setupHandlers.bind(server);
  server._setupHandlers = (http2Server, ...rest) => {
    http2Server.on("stream", (stream, headers) => {
      if (headers["grpc-accept-encoding"]?.includes("gzip")) compress(stream, onCompressed);
    });
    setUp(http2Server, ...rest);
  };
}

/** Each write is one whole message. */
function compress(stream, onCompressed) {
  const [respond, write] = [stream.respond.bind(stream), stream.write.bind(stream)];
  stream.respond = (headers, options) => respond({ ...headers, "grpc-encoding": "gzip" }, options);
  stream.write = (message, done) => {
    const packed = gzipSync(message.subarray(FRAME_BYTES), { level: 1 });
    const frame = Buffer.alloc(FRAME_BYTES, 1);
    frame.writeUInt32BE(packed.length, 1);
    onCompressed();
    return write(Buffer.concat([frame, packed]), done);
  };
}
