import { expect, test } from "vitest";
import { utf8Of } from "../../api/http/utf8.ts";

test.each(["", "plain", "\ufeffé’𝄞\0", "half \ud800 a pair", "ends in half \ud83d", "\udc00"])(
  "%j is encoded as Buffer.from does it",
  (text) => expect(utf8Of(text)).toEqual(Buffer.from(text)),
);
