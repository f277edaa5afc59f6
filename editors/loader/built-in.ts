import { bbs } from "../bbs/index.ts";
import { chat } from "../chat/index.ts";
import { content } from "../content/index.ts";
import { dirsrv } from "../dirsrv/index.ts";
import { download } from "../download/index.ts";
import type { Editor } from "../editor.ts";
import { page } from "../page/index.ts";
import { root } from "../root/index.ts";

/** In the order of the New menu. */
export const BUILT_IN_EDITORS: readonly Editor[] = [dirsrv, bbs, chat, page, download, content, root];
