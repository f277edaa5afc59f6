import { expect, test } from "vitest";
import { deskOnDouble, STREAM } from "../support/backends/eventstore-site.ts";

test.each([
  ["JSON without metadata", { data: '{"order":7}' }],
  ["JSON with metadata of its own", { data: "null", metadata: '{"hash":7,"format":"avro","last":true}' }],
  ["malformed JSON", { data: "{" }],
  ["bytes", { contentType: "application/octet-stream", data: [0, 255], metadata: [255] }],
])(
  "another program's event of %s is not taken for damage, and nothing is written after it",
  async (_, event) => {
    const { double, desk, change } = await deskOnDouble();
    const head = desk.replica.head.position;

    double.streams.add(STREAM, event);

    const advice = new RegExp(`position ${head + 1}: the event is not Sysop Desk's own.*--until ${head}"`);
    await expect(change({ type: "CreateNode", parent: "/", kind: "folder", name: "A" })).rejects.toThrow(
      advice,
    );
    expect(double.streams.get(STREAM)).toHaveLength(head + 1);
  },
);
