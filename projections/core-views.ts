import { boards } from "./boards/boards.ts";
import { catalog } from "./catalog.ts";
import { history } from "./history/history.ts";
import { rooms } from "./rooms.ts";
import type { View } from "./runner/view.ts";
import { search } from "./search/search.ts";

export const CORE_VIEWS: readonly View[] = [catalog, boards, rooms, history, search];
