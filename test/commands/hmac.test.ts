import { createHmac } from "node:crypto";
import fc from "fast-check";
import { expect, test } from "vitest";
import { hmacUnder } from "../../commands/hmac.ts";

test("our HMAC is OpenSSL's, for any text", () => {
  const text = fc.string({ unit: "binary", size: "large" });
  fc.assert(
    fc.property(fc.stringMatching(/^[ -~]{64}$/), text, (key, message) => {
      expect(hmacUnder(key)(message)).toBe(createHmac("sha256", key).update(message).digest("base64url"));
    }),
    { seed: 1 },
  );
});

test("a key that it would get wrong is refused", () => {
  for (const key of ["short", "é".repeat(64)]) expect(() => hmacUnder(key)).toThrow("64 ASCII characters");
});
