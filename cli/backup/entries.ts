import type { LogRecord } from "../../commands/ports/event-log.ts";
import type { ContentInfo, VaultRecord } from "../../commands/ports/vault.ts";

/** What a backup is a series of. Bytes are in Base64. The same content may come twice, or be erased later. */
export type Entry =
  /** In the log's order, always up to the end of a change. */
  | { readonly type: "event"; readonly event: LogRecord }
  | { readonly type: "record"; readonly record: VaultRecord }
  | { readonly type: "tombstone"; readonly id: string }
  | { readonly type: "content"; readonly info: ContentInfo; readonly bytes: string }
  /** An upload, or large content. Its pieces follow, and then its end. */
  | { readonly type: "file"; readonly info: ContentInfo }
  | { readonly type: "piece"; readonly bytes: string }
  /** A file is not whole if it left the vault while it was being copied. */
  | { readonly type: "file-end"; readonly whole: boolean };
