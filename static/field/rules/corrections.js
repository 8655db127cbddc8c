/** Corrections that are typed in the cells of the sheet. */

import { amendment } from "../data/changes.js";
import { tagColours, withFullTags } from "./tags.js";
import { parseValues } from "./values.js";

/** @import { Change, Entry, Notice, Values } from "../data/types.js" */
/** @import { Season } from "./season.js" */

/** What is typed over one fish, and that fish as it was then on screen. @typedef {{seen: Entry, typed: Values}} Correction */

/** @param {unknown} one @param {unknown} other */
const differ = (one, other) => JSON.stringify(one ?? null) !== JSON.stringify(other ?? null);

/**
 * The version that an edit is made against. It is the latest, unless someone has since changed a field that
 * is typed over. It then stays the one that was on screen, so that the server can see the clash.
 * @param {{seen: Entry | null, typed: Values}} edit
 * @param {Entry} latest
 */
export const basisOf = ({ seen, typed }, latest) =>
  seen && Object.keys(typed).some((name) => differ(seen.values[name], latest.values[name])) ? seen : latest;

/** As on the fish screen, the condition says whether a fish that was not kept swam away. @param {Values} fish @param {Values} changed */
function fateAfter({ condition, fate }, changed) {
  if (changed.condition === "MORT" && fate === "released") return { fate: "mortality" };
  const isRevived = condition === "MORT" && "condition" in changed && changed.condition !== "MORT";
  return isRevived && fate === "mortality" ? { fate: "released" } : {};
}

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
  // The card is the rest of the same cell.
  const card = values.scale_number === null && !("scale_card" in typed) ? { scale_card: null } : {};
  return {
    values: {
      ...card,
      ...tagColours(season, seen.values, values),
      ...fateAfter(seen.values, values),
      ...values,
    },
    errors,
  };
}

/** The update that gives a fish these values, unless it has them. @param {Entry} seen @param {Values} values @returns {Change[]} */
export function updateTo(seen, values) {
  const changed = Object.entries(values).filter(([name, value]) => differ(value, seen.values[name]));
  return changed.length ? [amendment(seen, "update", Object.fromEntries(changed))] : [];
}
