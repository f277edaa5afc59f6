import { hash } from "node:crypto";

/** A version 8 UUID that follows from a text, where a random one could not be arrived at again. */
export function uuidFrom(seed: string): string {
  return hash("sha256", seed).replace(/^(.{8})(.{4})(.{3})(.{3})(.{12}).*/, "$1-$2-8$3-a$4-$5");
}
