// What the shell and the bundled views are both built from.

export { Button, IconButton, Segments } from "./controls/button.tsx";
export { Copyable } from "./controls/copyable.tsx";
export { closeDialogs, Dialog, Dialogs, Report, showDialog, useClose } from "./controls/dialog.tsx";
export { Area, Choice, Facts, Field, FormFault, Frame, ReasonField } from "./controls/fields.tsx";
export { FieldError, FormDialog, fieldOf, useSubmission, type Values } from "./controls/form-dialog.tsx";
export { type Entry, entriesOf, type Groups, MenuPopover, MoreMenu } from "./controls/menu.tsx";
export { NamedIcon } from "./controls/named-icon.tsx";
export { Paged } from "./controls/paged.tsx";
export {
  Avatar,
  Awaiting,
  Empty,
  Failure,
  Loading,
  Notice,
  PageBody,
  ShowMore,
  When,
} from "./controls/states.tsx";
export { Table } from "./controls/table.tsx";
export { attempt, Toasts, toast } from "./controls/toasts.tsx";
export { reactView } from "./react-view.tsx";
export { chooseFiles, download, sendFile, uploadFile } from "./workings/files.ts";
export { useKept } from "./workings/kept.ts";
export { LEVEL_MEANINGS, LEVELS, reaches } from "./workings/levels.ts";
export { createQueries, type Pages, type PagesOptions, refresherOf, usePages } from "./workings/queries.ts";
export { createStore, type Store, useStore } from "./workings/store.ts";
export { capital, counted, isRefusal, messageOf, sizeOf, textOf, timeOf, until } from "./workings/wording.ts";
