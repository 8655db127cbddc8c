/** Mending a run of tags, scale card places or vials that has slipped. */

import { wasHandledBefore } from "../counting/linking.js";
import { shifted, tagKey } from "../counting/tags.js";
import { isNear, positionAfter, tagColours } from "./tags.js";

/** @import { Entry, Values } from "../data/types.js" */
/** @import { Season } from "./season.js" */

/**
 * Something that fish are given in order.
 * @typedef {object} Series
 * @property {string} noun
 * @property {(fish: Values) => string[]} slots The fields that can hold one, in the order in which they are given.
 * @property {(fish: Values, slot: string) => string} read
 * @property {(fish: Values, slot: string, text: string) => Values} write
 * @property {(text: string) => string} after Blank if it does not end in a number.
 */

/** @param {Season} season @returns {Record<string, Series>} */
export function seriesOf(season) {
  const read = (/** @type {Values} */ fish, /** @type {string} */ slot) =>
    tagKey(fish[slot]) ? fish[slot] : "";
  const after = (/** @type {string} */ text) => shifted(text, 1) ?? "";
  return {
    tag: {
      noun: "tag",
      slots: (fish) => (wasHandledBefore(fish) ? ["new_tag"] : ["tag", "second_tag"]),
      read,
      write: (fish, slot, text) => ({ [slot]: text, ...tagColours(season, fish, { [slot]: text }) }),
      after,
    },
    scale: {
      noun: "scale",
      slots: () => ["scale_number"],
      read: placeText,
      write: (_fish, _slot, text) => placeOf(text),
      after: (text) => placeText(positionAfter(season, placeOf(text))),
    },
    vial: {
      noun: "vial",
      slots: () => ["genetic_vial"],
      read,
      write: (_fish, slot, text) => ({ [slot]: text }),
      after,
    },
  };
}

/** A place on a scale card as crews write it: 4-10. @param {Values} fish */
export const placeText = ({ scale_card: card, scale_number: number }) =>
  card && number ? `${card}-${number}` : "";

/** @param {string} text As `placeText` writes it. */
export function placeOf(text) {
  const cut = text.lastIndexOf("-");
  return { scale_card: text.slice(0, cut), scale_number: Number(text.slice(cut + 1)) };
}

/** @typedef {{entry: Entry, slot: string, from: string, to: string}} Move */

/**
 * The run that begins at a fish, numbered on from what that fish should have.
 *
 * A run is the numbers that follow one another. It passes over fish that have none, or that are of another
 * tablet's run, and keeps the gap of a tag that was skipped. It ends at any other gap, where the crew must
 * have read the number off the tag itself.
 * @param {Series} series
 * @param {Entry[]} fish The first, and all after it on the sheet.
 * @param {Values} typed What the first is corrected to.
 * @param {string[]} skipped
 * @returns {{moves: Move[], skipped: string[]}} With the skipped tags as they are now numbered.
 */
export function renumbering(series, [first, ...later], typed, skipped = []) {
  const corrected = { ...first.values, ...typed };
  const filled = series.slots(corrected).filter((name) => series.read(corrected, name));
  const isChanged = (/** @type {string} */ name) =>
    series.read(corrected, name) !== series.read(first.values, name);
  const slot = filled.findLast(isChanged) ?? filled[0];
  if (!slot || !series.after(series.read(corrected, slot))) return { moves: [], skipped: [] };

  const moves = [
    { entry: first, slot, from: series.read(first.values, slot), to: series.read(corrected, slot) },
  ];
  const gaps = new Set(skipped.map(tagKey));
  const colourOf = (/** @type {Values} */ values) =>
    values[wasHandledBefore(values) ? "new_tag_colour" : "tag_colour"];
  const colour = series.noun === "tag" && colourOf(first.values);
  const others = [first, ...later]
    .filter(({ values }) => !colour || !colourOf(values) || colourOf(values) === colour)
    .flatMap((entry) =>
      series.slots(entry === first ? corrected : entry.values).map((name) => ({ entry, name })),
    );
  /** @type {string[]} */
  const movedGaps = [];

  for (const { entry, name } of others.slice(series.slots(corrected).indexOf(slot) + 1)) {
    const last = moves[moves.length - 1];
    const from = series.read(entry.values, name);
    let [expected, to] = [last.from && series.after(last.from), series.after(last.to)];
    const passed = [];
    while (gaps.has(tagKey(expected)) && tagKey(expected) !== tagKey(from)) {
      passed.push(to);
      [expected, to] = [series.after(expected), series.after(to)];
    }
    // A first fish that had none, or that was put right earlier, no longer shows where its run stood.
    const isAdrift = !last.from || (moves.length === 1 && last.from === last.to);
    const follows = from
      ? tagKey(from) === tagKey(expected) || (isAdrift && isNear(from, last.to, series.after))
      : !last.from && name === "tag" && isLike(entry.values, corrected);
    if (!follows) continue;
    moves.push({ entry, slot: name, from, to });
    movedGaps.push(...passed);
  }
  return { moves, skipped: movedGaps };
}

/** Fish that went untagged one after another, as when a lot ran out. @param {Values} fish @param {Values} first */
const isLike = (fish, first) =>
  fish.species === first.species && fish.fate === "released" && fish.count === 1;
