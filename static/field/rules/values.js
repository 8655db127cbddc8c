/** Turn what was typed into what the server stores. */

import { isDate } from "./calendar.js";

/** @import { Field, Form, Notice, Values } from "../data/types.js" */

const NUMBER = /^-?(\d+\.?\d*|\.\d+)$/;
const AGE = /^(\d{1,2}|(?!x\.x)(\d{1,2}|x)\.(\d{1,2}|x))$/;
const THOUSANDS = new Intl.NumberFormat("en-US", { maximumFractionDigits: 6 });

/** @param {number} number */
export const grouped = (number) => THOUSANDS.format(number);

/** @param {unknown} value */
export const isBlank = (value) => (value ?? "") === "" || (Array.isArray(value) && !value.length);

/** @param {Field} field */
export const isNumeric = ({ kind }) => kind === "integer" || kind === "decimal";

/**
 * An error is a value that cannot be stored at all. It is the only thing that stops a save.
 * @param {Form} form
 * @param {Values} typed
 * @returns {{values: Values, errors: Notice[]}}
 */
export function parseValues(form, typed) {
  /** @type {Values} */
  const values = {};
  /** @type {Notice[]} */
  const errors = [];
  for (const field of form.fields) {
    const raw = typeof typed[field.name] === "string" ? typed[field.name].trim() : typed[field.name];
    const fault = isBlank(raw) ? field.required && "is missing. Fill it in." : faultIn(field, String(raw));
    if (fault) errors.push({ level: "error", text: `${field.label} ${fault}` });
    values[field.name] = isBlank(raw) || fault ? field.default : isNumeric(field) ? Number(raw) : raw;
  }
  return { values, errors };
}

/** @param {Field} field @param {string} text */
function faultIn(field, text) {
  if (isNumeric(field)) {
    const [low, high] = field.limits ?? [-Infinity, Infinity];
    if (!NUMBER.test(text)) return `“${text}” is not a number. Use digits, with a point for decimals.`;
    if (field.kind === "integer" && !Number.isInteger(Number(text))) return "must be a whole number.";
    if (Number(text) < low || Number(text) > high) return `must be from ${grouped(low)} to ${grouped(high)}.`;
  }
  if (field.kind === "age" && !AGE.test(text)) return `“${text}” is not an age. Write it as 1.3, 1.x or 4.`;
  if (field.kind === "date" && !isDate(text)) return "is not a date. Check the year.";
  if (field.kind === "text" && text.length > field.max_length)
    return `is over ${field.max_length} characters.`;
  return "";
}

/** A lone scale reading is hidden from whoever reads next. @param {Form} form @param {Values} values */
export function concealed(form, values) {
  const blind = form.fields.filter((field) => field.blind);
  const readings = new Set(blind.filter(({ name }) => values[name]).map(({ name }) => name.split("_")[0]));
  if (readings.size !== 1) return values;
  return { ...values, ...Object.fromEntries(blind.map(({ name }) => [name, null])) };
}
