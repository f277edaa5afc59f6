import { type Html, type HtmlValue, html, markupOf } from "../../editors/rendering/html.ts";
import type { Visit } from "../visit.ts";
import type { FormVisit } from "./form.ts";

export interface Form {
  /** The label of the button that sends it. */
  readonly button?: string;
  /** On a page with several forms: sent as `form`, so that only this one shows its refusal and what was typed. */
  readonly name?: string;
  readonly isDangerous?: boolean;
  /** The page that takes it, if that is another. */
  readonly action?: string;
  readonly takesFiles?: boolean;
  /** For the style sheet and the scripts. */
  readonly className?: string;
  /** In place of `button`: several, of which the one pressed is sent as `choice`. */
  readonly choices?: readonly { readonly name: string; readonly label: string }[];
  /** Stands beside the button. */
  readonly beside?: HtmlValue;
  /** Sent as `then`, where `returnAddress` finds it. */
  readonly returnTo?: string;
  readonly hidden?: Readonly<Record<string, string | undefined>>;
  readonly fields?: readonly (Field | Html | false | undefined)[];
}

export interface Field {
  readonly name: string;
  readonly label: string;
  /** `text` by default. What was typed as a `password` is never sent back. */
  readonly type?: "text" | "email" | "password" | "textarea" | "checkbox" | "radio" | "select" | "file";
  /** For `file`: the media types to offer. Without it, several files of any type may be chosen. */
  readonly accept?: string;
  /** For a checkbox, any text but "" ticks it. */
  readonly initial?: string;
  readonly hint?: HtmlValue;
  readonly isOptional?: boolean;
  readonly autocomplete?: string;
  readonly minLength?: number;
  readonly maxLength?: number;
  /** For `radio` and `select`. */
  readonly choices?: readonly { readonly value: string; readonly label: string; readonly hint?: string }[];
}

export const FILES_FIELD: Field = {
  name: "files",
  label: "Pictures and files",
  type: "file",
  isOptional: true,
};

/** A form that posts to the page's own address, unless it names another. */
export function form(visit: Visit | FormVisit, spec: Form): Html {
  const { button, name, isDangerous, returnTo, hidden = {}, fields = [] } = spec;
  const sent = "isSent" in visit && visit.isSent && visit.value("form") === (name ?? "") ? visit : undefined;
  const refusal = sent?.refusal;
  const atFault = fields.find((one) => one && "name" in one && one.name === refusal?.more?.field);
  const controls = fields.map((one) => {
    if (!one || !("name" in one)) return one;
    const value = sent ? sent.value(one.name) : (one.initial ?? "");
    return control(
      one,
      `${name ?? "form"}-${one.name}`,
      value,
      one === atFault ? refusal?.detail : undefined,
    );
  });
  const carried = [...Object.entries(hidden), ["form", name], ["then", returnTo]].map(
    ([key, value]) => value && html`<input type="hidden" name="${key}" value="${value}">`,
  );
  return html`<form class="form${spec.className && ` ${spec.className}`}" method="post" action="${spec.action ?? visit.request.path}"${spec.takesFiles && html` enctype="multipart/form-data"`}>
    ${refusal && !atFault && html`<p class="fault" role="alert">${refusal.detail}</p>`}
    ${carried}${controls}
    <div class="buttons">${spec.choices?.map((one) => html`<button name="choice" value="${one.name}"${isDangerous && html` class="dangerous"`}>${one.label}</button>`) ?? html`<button${isDangerous && html` class="dangerous"`}>${button}</button>`}${spec.beside}</div>
  </form>`;
}

/** A form that is only a button, such as "Follow". */
export function buttonForm(
  action: string,
  label: HtmlValue,
  fields: Readonly<Record<string, string | undefined>>,
): Html {
  const hidden = Object.entries(fields).map(
    ([name, value]) => value && html`<input type="hidden" name="${name}" value="${value}">`,
  );
  return html`<form method="post" action="${action}">${hidden}<button class="button plain">${label}</button></form>`;
}

/** Says that something has been done. */
export function success(text: HtmlValue): Html {
  return html`<p class="success" role="status">${text}</p>`;
}

function control(field: Field, id: string, value: string, fault: string | undefined): Html {
  const { name, label, type = "text", hint, isOptional, choices = [] } = field;
  const notes = html`${hint && html`<small>${hint}</small>`}${fault && html`<p class="fault" role="alert">${fault}</p>`}`;
  const hasNotes = markupOf(notes) !== "";
  const below = hasNotes && html`<div id="${id}-notes">${notes}</div>`;
  const common = attributes({
    name,
    required: !isOptional,
    autocomplete: field.autocomplete,
    autocapitalize: field.autocomplete === "username" && "none",
    minlength: field.minLength,
    maxlength: field.maxLength,
    autofocus: fault !== undefined,
    "aria-invalid": fault !== undefined && "true",
    "aria-describedby": hasNotes && `${id}-notes`,
  });
  if (type === "radio") {
    const options = choices.map(
      (one) =>
        html`<label class="choice"><input type="radio"${common} value="${one.value}"${one.value === value && html` checked`}><span>${one.label}${one.hint && html`<small>${one.hint}</small>`}</span></label>`,
    );
    return html`<fieldset><legend>${label}</legend>${options}${below}</fieldset>`;
  }
  if (type === "checkbox") {
    return html`<div><label class="choice"><input type="checkbox"${common} value="yes"${value !== "" && html` checked`}><span>${label}</span></label>${below}</div>`;
  }
  // A browser drops the first line break in a textarea, so one is put there for it to drop.
  const inputs: Partial<Record<typeof type, Html>> = {
    textarea: html`<textarea id="${id}"${common} rows="5" dir="auto">\n${value}</textarea>`,
    select: html`<select id="${id}"${common}>${choices.map((one) => html`<option value="${one.value}"${one.value === value && html` selected`}>${one.label}</option>`)}</select>`,
    file: html`<input id="${id}" type="file"${common}${attributes({ accept: field.accept, multiple: !field.accept })}>`,
  };
  const input =
    inputs[type] ?? html`<input id="${id}" type="${type}"${common} value="${type !== "password" && value}">`;
  return html`<div><label for="${id}">${label}${isOptional && type !== "select" && html` <small>(optional)</small>`}</label>${input}${below}</div>`;
}

function attributes(all: Readonly<Record<string, string | number | boolean | undefined>>): Html[] {
  return Object.entries(all).flatMap(([name, value]) => {
    if (value === undefined || value === false) return [];
    return value === true ? html` ${name}` : html` ${name}="${value}"`;
  });
}
