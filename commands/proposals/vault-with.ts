import { own } from "../../domain/json.ts";
import type { Content, Vault } from "../ports/vault.ts";

/** A vault that also reads content which exists only on a draft. */
export function vaultWith(vault: Vault, contents: ReadonlyMap<string, Content>): Vault {
  const overlay: Pick<Vault, "describe" | "texts" | "read"> = {
    describe: async (ids) =>
      new Map([
        ...(await vault.describe(stored(ids))),
        ...drafted(ids).map(({ info }) => [info.id, info] as const),
      ]),
    texts: async (ids) =>
      new Map([
        ...(await vault.texts(stored(ids))),
        ...drafted(ids).map(({ info, bytes }) => [info.id, Buffer.from(bytes).toString()] as const),
      ]),
    async *read(id, start) {
      const content = contents.get(id);
      yield* content ? [content.bytes.subarray(start)] : vault.read(id, start);
    },
  };
  const stored = (ids: readonly string[]): string[] => ids.filter((id) => !contents.has(id));
  const drafted = (ids: readonly string[]): Content[] => ids.flatMap((id) => contents.get(id) ?? []);
  return new Proxy(vault, {
    get(target, name: keyof Vault) {
      const member = own<unknown>(overlay, name) ?? target[name];
      return typeof member === "function" ? member.bind(target) : member;
    },
  });
}
