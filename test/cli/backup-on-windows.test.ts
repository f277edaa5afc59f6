import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { isBackup } from "../../cli/backup/read-file.ts";
import { writeBackup } from "../../cli/backup/write-file.ts";
import { scratchFolder } from "../support/scratch.ts";

const flushed = vi.hoisted(() => []);

// Windows refuses to flush a handle that is not open for writing, and so any folder.
vi.mock("node:fs/promises", async (original) => {
  const real = await original();
  async function open(path, flags = "r") {
    const handle = await real.open(path, flags);
    const sync = handle.sync.bind(handle);
    handle.sync = async () => {
      if (flags === "r")
        throw Object.assign(new Error("EPERM: operation not permitted"), { syscall: "fsync" });
      await sync();
      flushed.push(path);
    };
    return handle;
  }
  return { ...real, open };
});

test("a backup is flushed through a handle that may write, and a folder that cannot be is no failure", async () => {
  const file = join(scratchFolder(), "site.backup");

  await writeBackup(file, [{ type: "tombstone", id: "a" }]);

  expect([await isBackup(file), flushed]).toEqual([true, [expect.stringContaining(file)]]);
});
