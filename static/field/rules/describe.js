/** Records in words. */

import { shortDate } from "./calendar.js";
import { concealed, grouped, isBlank, isNumeric } from "./values.js";

/** @import { Entry, Field, Values } from "../data/types.js" */
/** @import { Season } from "./season.js" */

// These read well without their label.
const PLAIN = new Set(
  "species sex length maturity condition site reach gear stage kind basis fate status state signal time date".split(
    " ",
  ),
);
// These would repeat on every line.
const UNSAID = new Set(["length_type", "tag_colour", "new_tag_colour", "longitude"]);

/**
 * @param {Season} season
 * @param {Field} field
 * @param {any} value
 * @returns {string}
 */
export function valueText(season, field, value) {
  if (field.kind === "date") return shortDate(value);
  if (isNumeric(field)) return `${grouped(value)} ${field.unit}`.trim();
  if (field.kind === "codes") return value.join(" + ");
  if (field.kind === "record") {
    const entry = season.ledger.get(value);
    return entry ? `(${lineText(season, entry.form, entry.values)})` : "";
  }
  if (field.code_list === "mark") return value;
  return season.options(field, value).find(([option]) => option === value)?.[1] ?? String(value);
}

/**
 * Everything that a record says, less its blanks and defaults.
 * @param {Season} season
 * @param {string} formName
 * @param {Values} stored
 */
export function lineText(season, formName, stored) {
  const form = season.forms[formName];
  const values = concealed(form, stored);
  const parts = form.fields.map((field) => {
    const { name, label, kind } = field;
    const value = values[name];
    if (isBlank(value) || UNSAID.has(name) || form.parents.includes(name)) return "";
    if (name === "date" && form.parents.length) return "";
    if (value === field.default && name !== "kind") return "";
    if (name === "latitude") return `${value}, ${values.longitude ?? "?"}`;
    if (kind === "boolean") return value ? label : formName === "fish" ? "" : `${label}: no`;
    return `${PLAIN.has(name) ? "" : `${label} `}${valueText(season, field, value)}`;
  });
  return parts.filter(Boolean).join(" · ");
}

/** Where a sheet was filled in, or failing that what it is. @param {Season} season @param {Entry} header */
export function placeText(season, { form, values }) {
  const name = ["site", "reach"].find((place) => values[place]);
  const place = name ? valueText(season, season.field(form, name), values[name]) : season.forms[form].label;
  return isBlank(values.set_number) ? place : `${place}, set ${values.set_number}`;
}

/** Newest first. Before the cut-over hour, a time is the next morning. @param {Season} season @param {Entry[]} entries */
export function newestFirst(season, entries) {
  /** @param {Entry} entry */
  const rank = (entry) => {
    const time = entry.values.time ?? "";
    const nextMorning = time && Number(time.slice(0, 2)) < season.rules.cutover_hour;
    return `${season.ledger.dateOf(entry)}/${nextMorning ? 1 : 0}/${time}/${entry.id}`;
  };
  const ranked = entries.map((entry) => ({ entry, rank: rank(entry) }));
  return ranked.sort((one, other) => (one.rank < other.rank ? 1 : -1)).map(({ entry }) => entry);
}
