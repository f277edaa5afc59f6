import { setFlagsFromString } from "node:v8";

let jobs = 0;

/**
 * A job makes garbage that outlives several collections. With memory to spare, V8 would let the heap grow to four
 * times what is live before it cleared that away. So while one runs, it may only grow by 50%. Much less would keep a
 * small heap's collector at work without a pause. 0 is V8's own choice.
 */
export async function withLeanHeap<T>(work: () => Promise<T>): Promise<T> {
  if (jobs++ === 0) setFlagsFromString("--heap-growing-percent=50");
  try {
    return await work();
  } finally {
    if (--jobs === 0) setFlagsFromString("--heap-growing-percent=0");
  }
}
