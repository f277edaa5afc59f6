// What the shell and the bundled views are both built from.

export { Button, IconButton, Segments } from "./controls/button.tsx";
export { closeDialogs, Dialog, Dialogs, Report, showDialog, useClose } from "./controls/dialog.tsx";
export { Area, Choice, Facts, Field, FormFault, Frame, ReasonField } from "./controls/fields.tsx";
export { FieldError, FormDialog, fieldOf, useSubmission, type Values } from "./controls/form-dialog.tsx";
export { type Entry, entriesOf, type Groups, MenuPopover, MoreMenu } from "./controls/menu.tsx";
export { NamedIcon } from "./controls/named-icon.tsx";
export { Avatar, Awaiting, Empty, Failure, Loading, Notice, ShowMore, When } from "./controls/states.tsx";
export { Table } from "./controls/table.tsx";
export { attempt, Toasts, toast } from "./controls/toasts.tsx";
export { LEVEL_MEANINGS, LEVELS, reaches } from "./data/levels.ts";
export { createQueries, type Pages, refresherOf, usePages } from "./data/queries.ts";
export { chooseFiles, sendFile, uploadFile } from "./data/send-file.ts";
export { createStore, type Store, useStore } from "./data/store.ts";
export { capital, counted, isRefusal, messageOf, sizeOf, textOf, timeOf } from "./data/wording.ts";
export { reactView } from "./react-view.tsx";
