import { expect, test } from "vitest";
import { isPublicAddress, parseTarget } from "../../api/webhooks/targets.ts";

// These are pure functions on text: nothing here is looked up or connected to.

test.each([
  "127.0.0.1",
  "127.9.9.9",
  "0.0.0.0",
  "10.1.2.3",
  "172.16.0.1",
  "172.31.255.255",
  "192.168.1.1",
  "169.254.1.1",
  "100.64.0.1",
  "224.0.0.1",
  "255.255.255.255",
  "::",
  "::1",
  "fe80::1",
  "fc00::1",
  "fd12::1",
  "ff02::1",
  "::ffff:127.0.0.1",
  "::ffff:10.0.0.1",
  "::7f00:1",
  "64:ff9b::a00:1",
  "2002:a00:1::",
  "no address",
])("%s is no target", (address) => expect(isPublicAddress(address)).toBe(false));

test.each(["11.0.0.1", "172.32.0.1", "::ffff:11.0.0.1", "2a00::1"])("%s is public", (address) => {
  expect(isPublicAddress(address)).toBe(true);
});

test.each([
  "http://localhost/",
  "http://LOCALHOST./",
  "http://app.localhost/",
  "http://127.1/",
  "http://2130706433/",
  "http://0x7f.0.0.1/",
  "http://[::1]/",
  "http://[::ffff:7f00:1]/",
])("%s is refused unless the setting allows it", (url) => {
  expect(parseTarget(url, { allowPrivate: false }).code).toBe("invalid");
  expect(parseTarget(url, { allowPrivate: true })).toBeInstanceOf(URL);
});

test.each(["ftp://hooks.example/", "file:///tmp/x", "hooks.example", "https://name:secret@hooks.example/"])(
  "%s is always refused",
  (url) => {
    expect(parseTarget(url, { allowPrivate: true }).code).toBe("invalid");
  },
);
