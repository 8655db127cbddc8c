/** The next tag of a lot, and the next place on a scale card. */

import { TAG_FIELDS, wasHandledBefore } from "../counting/linking.js";
import { lotTag, numberInLot, tagKey } from "../counting/tags.js";
import { scaleKey } from "../data/indexes.js";
import { newestFirst } from "./describe.js";
import { linesWith } from "./handlings.js";

/** @import { Entry, Lot, Values } from "../data/types.js" */
/** @import { Season } from "./season.js" */

const LONGEST_GAP = 5;

/** @param {Lot} lot @param {number} number */
export const tagText = (lot, number) => lotTag(lot.prefix, lot.digits, number);

/** @param {Lot} lot @param {string} tag @returns {number | null} */
function numberIn(lot, tag) {
  const number = numberInLot(tag, lot.prefix, lot.digits);
  return number !== null && number >= lot.first && number <= lot.last ? number : null;
}

/** @param {Season} season @param {string} tag @param {string} [preferred] A lot's id, where lots overlap. */
export function lotOf(season, tag, preferred) {
  const lots = season.setup.tag_lots.filter((lot) => numberIn(lot, tag) !== null);
  return lots.find(({ id }) => id === preferred) ?? lots.at(0);
}

/** The field for a tag that is put on at this handling. @param {Values} fish */
export const givenField = (fish) => (wasHandledBefore(fish) ? "new_tag" : "tag");

/** The tag that a fish swam away with, if it was put on at this handling. @param {Values} fish @returns {string} */
export function tagGiven(fish) {
  const tag = fish[givenField(fish)];
  return tagKey(tag) && tag;
}

/** Lots of different colours may share numbers. With no colour, a tag may be of either. @param {Lot} lot @param {string | null} colour */
const mayBeOf = (lot, colour) => !colour || !lot.colour || colour === lot.colour;

/** @param {Season} season @param {Lot} lot @param {string} tag */
const isOut = (season, lot, tag) =>
  linesWith(season, tag).some(({ values }) =>
    TAG_FIELDS.some((name) => tagKey(values[name]) === tagKey(tag) && mayBeOf(lot, values[`${name}_colour`])),
  );

/**
 * The first unused tag from `start` on, or by default the one after the lot's highest. Blank if none is left.
 * @param {Season} season
 * @param {Lot} lot
 * @param {string} [start]
 * @param {number} [skip] 1 to begin after `start`.
 */
export function nextTag(season, lot, start = "", skip = 0) {
  const isUsed = (/** @type {number} */ number) => isOut(season, lot, tagText(lot, number));
  const from = numberIn(lot, start);
  let number = from === null ? highestGiven(season, lot) + 1 : from + skip;
  if (isUsed(number)) {
    // Another tablet has been through here. A short gap in its run is a broken tag, not the next one.
    let free = 0;
    for (let ahead = number; free < LONGEST_GAP; ahead++) {
      free = isUsed(ahead) ? 0 : free + 1;
      if (!free) number = ahead + 1;
    }
  }
  return number <= lot.last ? tagText(lot, number) : "";
}

/** @param {Season} season @param {Lot} lot */
function highestGiven(season, lot) {
  return season.ledger.live("form/fish").reduce((highest, { values }) => {
    const isOurs = mayBeOf(lot, values[`${givenField(values)}_colour`]);
    return isOurs ? Math.max(highest, numberIn(lot, tagGiven(values)) ?? highest) : highest;
  }, lot.first - 1);
}

/** The lot tags that bare digits could stand for: "123" for "A0123". @param {Season} season @param {string} typed */
export function completions(season, typed) {
  if (!/^\d+$/.test(typed)) return [];
  const tags = season.setup.tag_lots.map((lot) => tagText(lot, Number(typed)));
  return [...new Set(tags)].filter((tag) => tagKey(tag) !== tagKey(typed) && lotOf(season, tag));
}

/** @typedef {{scale_card: string, scale_number: number}} CardPosition */

/** @param {Season} season @param {CardPosition} position @returns {CardPosition} */
export function positionAfter(season, { scale_card: card, scale_number: number }) {
  if (number < season.rules.protocol.scales_per_card) {
    return { scale_card: card, scale_number: number + 1 };
  }
  const [, stem, digits = "1"] = /** @type {string[]} */ (card.match(/^(.*?)(\d+)?$/s));
  return { scale_card: stem + String(Number(digits) + 1).padStart(digits.length, "0"), scale_number: 1 };
}

/**
 * The first empty place on a scale card from `start` on, or by default after the last one filled.
 * @param {Season} season
 * @param {CardPosition | null} start
 */
export function freePosition(season, start) {
  const isFilled = (/** @type {Entry} */ { values }) => values.scale_card && values.scale_number;
  const from = start ?? newestFirst(season, season.ledger.live("form/fish").filter(isFilled)).at(0)?.values;
  let position = { scale_card: from?.scale_card ?? "1", scale_number: from?.scale_number ?? 1 };
  while (season.ledger.live(scaleKey(position.scale_card, position.scale_number)).length) {
    position = positionAfter(season, position);
  }
  return position;
}
