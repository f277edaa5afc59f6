// Loaded into a server, this makes it call every tenth change refused, as one would that took a timeout for a refusal.
import { ServerResponse } from "node:http";

const { writeHead } = ServerResponse.prototype;
let changes = 0;
ServerResponse.prototype.writeHead = function (status, ...rest) {
  const isLie = status < 300 && this.req.headers["idempotency-key"] && ++changes % 10 === 0;
  return writeHead.call(this, isLie ? 409 : status, ...rest);
};
