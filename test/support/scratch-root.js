import { existsSync, statfsSync } from "node:fs";
import { tmpdir } from "node:os";

const MEMORY = "/dev/shm";
const ROOM_BYTES = 8 * 2 ** 30;

/**
 * Where tests keep their files: in memory if there is ample room and TMPDIR names no other place. Every
 * change waits for several flushes to the disk, and no test can tell, since none cuts the machine's power.
 */
export function scratchRoot() {
  if (process.env.TMPDIR || !existsSync(MEMORY)) return tmpdir();
  const { bavail, bsize } = statfsSync(MEMORY);
  return bavail * bsize >= ROOM_BYTES ? MEMORY : tmpdir();
}
