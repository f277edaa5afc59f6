// Loaded into a server, this makes it answer every tenth stored change with a refusal. A server that mistook a
// store's timeout for a refusal would do the same.
import { ServerResponse } from "node:http";

const { writeHead } = ServerResponse.prototype;
let changes = 0;
ServerResponse.prototype.writeHead = function (status, ...rest) {
  const isLie = status < 300 && this.req.headers["idempotency-key"] && ++changes % 10 === 0;
  return writeHead.call(this, isLie ? 409 : status, ...rest);
};
