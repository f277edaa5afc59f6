import { statfs } from "node:fs/promises";

const LOW_SHARE = 0.1;
/** A tenth of a large disk is still a lot of room. */
const AMPLE_BYTES = 5 * 2 ** 30;

export interface DiskSpace {
  readonly freeBytes: number;
  readonly isNearlyFull: boolean;
}

/** Of the disk that holds a folder. Blocks that are kept for the superuser do not count as free. */
export async function diskSpaceOf(folder: string): Promise<DiskSpace> {
  const { bsize, blocks, bavail } = await statfs(folder);
  const freeBytes = bavail * bsize;
  return { freeBytes, isNearlyFull: freeBytes < Math.min(blocks * bsize * LOW_SHARE, AMPLE_BYTES) };
}
