/** Tag lots, scale cards, and what the season knows of a tag. */

import { scaleKey, tagKey } from "../data/indexes.js";
import { newestFirst } from "./describe.js";

/** @import { Entry, Lot, Values } from "../data/types.js" */
/** @import { Season } from "./season.js" */

const LONGEST_GAP = 5;

/** @param {Lot} lot @param {number} number */
export const tagText = (lot, number) => lot.prefix + String(number).padStart(lot.digits, "0");

/** @param {Lot} lot @param {string} tag @returns {number | null} */
function numberIn(lot, tag) {
  const number = Number(tag.slice(lot.prefix.length));
  const inRange = Number.isInteger(number) && number >= lot.first && number <= lot.last;
  return inRange && tagKey(tagText(lot, number)) === tagKey(tag) ? number : null;
}

/** @param {Season} season @param {string} tag @param {string} [preferred] A lot's id, where lots overlap. */
export function lotOf(season, tag, preferred) {
  const lots = season.setup.tag_lots.filter((lot) => numberIn(lot, tag) !== null);
  return lots.find(({ id }) => id === preferred) ?? lots.at(0);
}

/** The tag that a fish swam away with, if it was put on at this handling. @param {Values} fish @returns {string} */
export const tagGiven = (fish) => (fish.recaptured ? fish.new_tag : fish.tag) ?? "";

/** The colour of one of a fish line's two tags. @param {Values} fish @param {string} tag @returns {string | null} */
export const colourOf = (fish, tag) =>
  tagKey(fish.new_tag ?? "") === tagKey(tag) ? fish.new_tag_colour : fish.tag_colour;

/**
 * Every handling of a tag, newest first. Lots of different colours may share numbers.
 * @param {Season} season
 * @param {string} tag
 * @param {string | null} [colour]
 */
export function handlings(season, tag, colour) {
  const sameColour = (/** @type {Entry} */ { values }) => {
    const theirs = colourOf(values, tag);
    return !colour || !theirs || theirs === colour;
  };
  return newestFirst(season, season.ledger.live(tagKey(tag)).filter(sameColour));
}

/**
 * The first unused tag from `start` on, or by default the one after the lot's highest. Blank if none is left.
 * @param {Season} season
 * @param {Lot} lot
 * @param {string} [start]
 * @param {number} [skip] 1 to begin after `start`.
 */
export function nextTag(season, lot, start = "", skip = 0) {
  const isUsed = (/** @type {number} */ number) => handlings(season, tagText(lot, number), lot.colour).length;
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
    const colour = values.recaptured ? values.new_tag_colour : values.tag_colour;
    const otherLot = colour && lot.colour && colour !== lot.colour;
    return otherLot ? highest : Math.max(highest, numberIn(lot, tagGiven(values)) ?? highest);
  }, lot.first - 1);
}

/** The lot tags that bare digits could stand for: "123" for "A0123". @param {Season} season @param {string} typed */
export function completions(season, typed) {
  if (!/^\d+$/.test(typed)) return [];
  const tags = season.setup.tag_lots.map((lot) => tagText(lot, Number(typed)));
  return [...new Set(tags)].filter((tag) => tag !== typed && lotOf(season, tag));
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
