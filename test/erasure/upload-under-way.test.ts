import { expect, test } from "vitest";
import { eventually } from "../support/eventually.ts";
import { serveDesk } from "../support/served-desk.ts";

test.each(["user", "sysop"])(
  "an upload that is still arriving when its sender, a %s, is erased is not kept",
  async (level) => {
    const { desk, admin, member } = await serveDesk();
    const ann = await member("ann", level);
    const { putStream } = desk.vault;
    let hasBegun = false;
    desk.vault.putStream = (...words) => {
      hasBegun = true;
      return putStream.apply(desk.vault, words);
    };
    async function* slowly() {
      yield Buffer.from("Before");
      await eventually(() => hasBegun).toBe(true);
      await admin.change({ type: "EraseAccount", account: "ann" });
      yield Buffer.from("After");
    }

    const { status } = await ann.send("POST", "/content", { body: slowly() });

    expect(await desk.vault.list({ author: ann.id, limit: 10 })).toEqual([]);
    expect(await desk.vault.records.ownedBy(ann.id)).toEqual([]);
    expect(status).toBe(403);
  },
);
