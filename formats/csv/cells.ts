import { tidyJson } from "../../commands/validation.ts";
import { type Json, sameJson } from "../../domain/json.ts";
import type { PropertyRule } from "../../domain/kind.ts";
import { type DecimalMark, readNumber, spellNumber } from "./numbers.ts";

/** Starts a cell whose value has no plain spelling, such as a text that ends in a space. */
const JSON_PREFIX = "json:";

export function readBoolean(cell: string): boolean | undefined {
  if (/^(true|yes|y|x|1|wahr|ja|vrai|oui|verdadero|sí)$/i.test(cell)) return true;
  return /^(false|no|n|0|falsch|nein|faux|non|falso)$/i.test(cell) ? false : undefined;
}

/** By the column's decimal mark, or else by the other. */
export function readNumberCell(cell: string, mark?: DecimalMark): number | undefined {
  return readNumber(cell, mark ?? "point") ?? readNumber(cell, mark === "comma" ? "point" : "comma");
}

/** The first reading of a cell that the property accepts, or nothing if it accepts none. */
export function readCell(cell: string, rule: PropertyRule, mark?: DecimalMark): Json | undefined {
  const readings: (() => Json | undefined)[] = [
    () => (cell.startsWith(JSON_PREFIX) ? readJson(cell.slice(JSON_PREFIX.length)) : undefined),
    () => cell,
    () => readNumberCell(cell, mark),
    () => readBoolean(cell),
    () => (/^[[{]/.test(cell) ? readJson(cell) : undefined),
    () => readList(cell),
  ];
  for (const reading of readings) {
    const value = reading();
    if (value !== undefined && !rule.fault(value)) return value;
  }
  return undefined;
}

function readJson(text: string): Json | undefined {
  try {
    const value = JSON.parse(text);
    return tidyJson(value) ? value : undefined;
  } catch {
    return undefined;
  }
}

export function readList(cell: string): string[] {
  const items = cell.split(/[;|\n]/.test(cell) ? /[;|\n]/ : ",");
  return items.map((item) => item.trim()).filter((item) => item !== "");
}

/** As plainly as `readCell` still gives the value back. */
export function spellCell(value: Json, rule: PropertyRule | undefined): string {
  const cell = plainly(value);
  const survives = cell !== "" && cell === cell.trim() && !/[^\P{Cc}\t\n]/u.test(cell);
  const isFaithful = survives && (!rule || sameJson(readCell(cell, rule), value));
  return isFaithful ? cell : JSON_PREFIX + JSON.stringify(value);
}

function plainly(value: Json): string {
  if (typeof value === "number") return spellNumber(value);
  if (typeof value !== "object") return String(value);
  const isTexts = Array.isArray(value) && value.every((item) => typeof item === "string");
  return isTexts ? value.join("; ") : JSON.stringify(value);
}
