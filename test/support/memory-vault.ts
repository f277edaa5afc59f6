/** As much of a vault as commands read while they are prepared. It has no records, so no API key is in it. */
export function memoryVault() {
  const contents = new Map();
  const found = (ids) => ids.flatMap((id) => contents.get(id) ?? []);
  return {
    async put(added) {
      for (const content of added) contents.set(content.info.id, content);
    },
    describe: async (ids) => new Map(found(ids).map(({ info }) => [info.id, info])),
    texts: async (ids) => new Map(found(ids).map(({ info, bytes }) => [info.id, String(bytes)])),
    records: { get: async () => undefined, list: async () => [] },
  };
}
