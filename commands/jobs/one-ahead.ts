import { setImmediate } from "node:timers/promises";

/** Makes each next item while the writer waits for the disk with the one before. */
export async function* oneAhead<T>(items: AsyncGenerator<T>): AsyncGenerator<T> {
  try {
    for (let next = await items.next(); !next.done; ) {
      // Two turns from now, the writer has decided and begun to write.
      const following = setImmediate()
        .then(() => setImmediate())
        .then(() => items.next());
      const settled = following.catch(() => undefined);
      try {
        yield next.value;
      } finally {
        await settled;
      }
      next = await following;
    }
  } finally {
    await items.return(undefined);
  }
}
