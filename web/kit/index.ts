// What the shell and the bundled views are both built from.

export { Button, IconButton, Segments } from "./controls/button.tsx";
export { Copyable } from "./controls/copyable.tsx";
export { closeDialogs, Dialog, Dialogs, Report, showDialog, useClose } from "./controls/dialog.tsx";
export { Area, Choice, Field, FormFault, ReasonField } from "./controls/fields.tsx";
export {
  DiscardDialog,
  FieldError,
  FormDialog,
  fieldOf,
  useSubmission,
  type Values,
} from "./controls/form-dialog.tsx";
export { type Entry, entriesOf, type Groups, MenuPopover, MoreMenu } from "./controls/menu.tsx";
export { attempt, closeToasts, Toasts, toast } from "./controls/toasts.tsx";
export { chooseFiles, download, sendFile, uploadFile } from "./data/files.ts";
export { createQueries, type Pages, type PagesOptions, refresherOf, usePages } from "./data/queries.ts";
export { createStore, type Store, useStore } from "./data/store.ts";
export { useKept } from "./data/use-kept.ts";
export { NamedIcon } from "./display/named-icon.tsx";
export { PageBody } from "./display/page-body.tsx";
export { Paged, ShowMore } from "./display/paged.tsx";
export { Awaiting, Empty, Failure, Loading, Notice } from "./display/states.tsx";
export { Table } from "./display/table.tsx";
export { Avatar, Facts, When } from "./display/values.tsx";
export { reactView } from "./react-view.tsx";
export { LEVEL_MEANINGS, LEVELS, offers, reaches } from "./rights.ts";
export {
  capital,
  counted,
  isRefusal,
  messageOf,
  sizeOf,
  textOf,
  timeOf,
  until,
  wasCancelled,
} from "./wording.ts";
