/** Corrections that are typed in the cells of the sheet. */

import { amendment } from "../data/changes.js";
import { tagColours, withFullTags } from "./tags.js";
import { parseValues } from "./values.js";

/** @import { Change, Entry, Notice, Values } from "../data/types.js" */
/** @import { Season } from "./season.js" */

/** What is typed over one fish, and that fish as it was then on screen. @typedef {{seen: Entry, typed: Values}} Correction */

/**
 * Only the typed fields are read, so that nothing else about the fish can stop a correction.
 * @param {Season} season
 * @param {Correction} correction
 * @returns {{values: Values, errors: Notice[]}}
 */
export function readCorrection(season, { seen, typed }) {
  const form = season.forms.fish;
  const fields = form.fields.filter(({ name }) => name in typed);
  const whole = withFullTags(season, { ...seen.values, ...typed });
  const { values, errors } = parseValues({ ...form, fields }, whole);
  return { values: { ...tagColours(season, seen.values, values), ...values }, errors };
}

/** The update that gives a fish these values, unless it has them. @param {Entry} seen @param {Values} values @returns {Change[]} */
export function updateTo(seen, values) {
  const isNew = (/** @type {[string, unknown]} */ [name, value]) =>
    JSON.stringify(value ?? null) !== JSON.stringify(seen.values[name] ?? null);
  const changed = Object.entries(values).filter(isNew);
  return changed.length ? [amendment(seen, "update", Object.fromEntries(changed))] : [];
}
