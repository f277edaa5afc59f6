import { Ajv2020, type ErrorObject, type Options, type ValidateFunction } from "ajv/dist/2020.js";
import formats from "ajv-formats";
import { invalid, type Refusal } from "../domain/refusal.ts";

/** What is wrong with a value: where, and the end of a sentence about it. */
export interface Fault {
  readonly path: string;
  readonly problem: string;
}

export type Check = (value: unknown) => Fault | undefined;

const DEEPEST_JSON = 32;
const exact = createAjv({});
const coercing = createAjv({ coerceTypes: true });

/** Checking a schema itself first compiles the meta-schema, which would slow every start. `schemaFault` does it. */
function createAjv(options: Options): Ajv2020 {
  return formats.default(new Ajv2020({ strict: false, logger: false, validateSchema: false, ...options }));
}

/** Compiles on first use. With `coerce`, as for a query string, texts become numbers in place. */
export function checkerOf(schema: object, { coerce = false } = {}): Check {
  let validate: ValidateFunction | undefined;
  return (value) => {
    validate ??= (coerce ? coercing : exact).compile(schema);
    const error = validate(value) ? undefined : validate.errors?.at(-1);
    return error && faultOf(error);
  };
}

export function schemaFault(schema: object): string | undefined {
  try {
    exact.validateSchema(schema, true);
    exact.compile(schema);
    return undefined;
  } catch (error) {
    return (error as Error).message;
  }
}

export function refusalOf({ path, problem }: Fault, subject: string): Refusal {
  return invalid(path, path ? `In ${subject}, "${path}" ${problem}.` : `${capital(subject)} ${problem}.`);
}

function capital(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

function faultOf({ instancePath, keyword, params, message }: ErrorObject): Fault {
  const at = (...more: string[]): string => [...instancePath.split("/").slice(1), ...more].join(".");
  switch (keyword) {
    case "required":
      return { path: at(params.missingProperty), problem: "is missing" };
    case "additionalProperties":
      return { path: at(params.additionalProperty), problem: "is not a known field" };
    case "enum":
      return { path: at(), problem: `must be one of ${params.allowedValues.join(", ")}` };
    default:
      return { path: at(), problem: (message ?? "is not valid").replace("NOT", "not") };
  }
}

/**
 * Mends lone surrogates in place, which stores would each spoil in their own way. Gives `false`
 * for JSON that is nested too deeply to be walked safely later on.
 */
export function tidyJson(value: unknown, depth = 0): boolean {
  if (typeof value !== "object" || value === null) return true;
  if (depth >= DEEPEST_JSON) return false;
  const holder = value as Record<string, unknown>;
  for (const key of Object.keys(holder)) {
    const inner = holder[key];
    if (typeof inner === "string" && !inner.isWellFormed()) holder[key] = inner.toWellFormed();
    else if (!tidyJson(inner, depth + 1)) return false;
  }
  return true;
}

export const TOO_DEEP = `JSON may be nested ${DEEPEST_JSON} levels deep at most.`;
