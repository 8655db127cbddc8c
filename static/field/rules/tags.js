/** The next tag of a lot, and the next place on a scale card. */

import { colourOf, TAG_FIELDS, wasHandledBefore } from "../counting/linking.js";
import { lotTag, numberInLot, shifted, tagKey } from "../counting/tags.js";
import { cardKey, scaleKey } from "../data/indexes.js";
import { newestFirst } from "./describe.js";
import { coloursOf, linesWith } from "./handlings.js";

/** @import { Entry, Lot, Values } from "../data/types.js" */
/** @import { Season } from "./season.js" */

const LONGEST_GAP = 5;

/** @param {Lot} lot @param {number} number */
export const tagText = (lot, number) => lotTag(lot.prefix, lot.digits, number);

/** @param {Season} season @param {Lot} lot */
export const lotText = (season, lot) =>
  `${season.codeLabel("tag_colour", lot.colour ?? "")} ${tagText(lot, lot.first)}–${tagText(lot, lot.last)}`.trim();

/** @param {string} one @param {string} other */
export const isAfter = (one, other) => tagKey(one).localeCompare(tagKey(other), "en", { numeric: true }) > 0;

/** Whether two numbers are close enough to be of one run. @param {string} one @param {string} other */
export function isNear(one, other, after = (/** @type {string} */ text) => shifted(text, 1) ?? "") {
  for (let [ahead, behind, gap] = [one, other, 0]; gap <= LONGEST_GAP; gap++) {
    if (tagKey(ahead) === tagKey(other) || tagKey(behind) === tagKey(one)) return true;
    [ahead, behind] = [after(ahead), after(behind)];
  }
  return false;
}

/** @param {Lot} lot @param {string} tag @returns {number | null} */
function numberIn(lot, tag) {
  const number = numberInLot(tag, lot.prefix, lot.digits);
  return number !== null && number >= lot.first && number <= lot.last ? number : null;
}

/** @param {Season} season @param {string} tag @param {string | null} [preferred] A lot's id, where lots overlap. */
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
    TAG_FIELDS.some((name) => tagKey(values[name]) === tagKey(tag) && mayBeOf(lot, colourOf(values, name))),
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
    const given = [tagGiven(values), !wasHandledBefore(values) && values.second_tag].filter(Boolean);
    return isOurs ? Math.max(highest, ...given.map((tag) => numberIn(lot, tag) ?? 0)) : highest;
  }, lot.first - 1);
}

/** The lot tags that bare digits could stand for: "123" for "A0123". @param {Season} season @param {string} typed */
export function completions(season, typed) {
  if (!/^\d+$/.test(typed)) return [];
  const tags = season.setup.tag_lots.map((lot) => tagText(lot, Number(typed)));
  return [...new Set(tags)].filter((tag) => tagKey(tag) !== tagKey(typed) && lotOf(season, tag));
}

/**
 * A fish whose bare digits are written as their lot writes them: "7" as "0007", or as "A007".
 * A tag that was seen takes a prefix only if just one such tag is out. A scale card is spelled as it is already.
 * @param {Season} season
 * @param {Values} fish
 * @param {string | null} [inUse] The id of the lot that tags are being given from.
 * @returns {Values}
 */
export function withFullTags(season, fish, inUse) {
  const full = { ...fish };
  for (const name of ["tag", "second_tag", "new_tag"]) {
    const typed = fish[name]?.trim() ?? "";
    if (!/^\d{1,15}$/.test(typed)) continue;
    const lots = season.setup.tag_lots.filter(
      ({ first, last }) => first <= Number(typed) && Number(typed) <= last,
    );
    const spell = (/** @type {Lot} */ lot) => tagText(lot, Number(typed));
    const isGiven = name === "new_tag" || !wasHandledBefore(fish);
    const own = isGiven ? lots.find(({ id }) => id === inUse) : undefined;
    const alike = lots.find((lot) => tagKey(spell(lot)) === tagKey(typed));
    const others = completions(season, typed).filter((tag) => isGiven || linesWith(season, tag).length);
    const isKnown = linesWith(season, typed).length > 0;
    const lot = own ?? alike;
    full[name] = lot ? spell(lot) : others.length === 1 && !isKnown ? others[0] : typed;
  }
  if (fish.scale_card) full.scale_card = cardInUse(season, fish.scale_card);
  return full;
}

/** The server joins a reading to its fish by the card's exact spelling. @param {Season} season @param {string} typed */
function cardInUse(season, typed) {
  const spellings = season.ledger.live(cardKey(typed)).map(({ values }) => values.scale_card);
  return spellings.sort((one, other) => other.length - one.length).at(0) ?? typed;
}

/** The color of a tag that is seen again, unless its number is out in two. @param {Season} season @param {string} tag */
export function colourSeen(season, tag) {
  const known = coloursOf(season, tag);
  return known.length === 1 ? known[0] : null;
}

/** The color that goes with a corrected tag, where its lot tells. @param {Season} season @param {Values} fish @param {Values} changed */
export function tagColours(season, fish, changed) {
  const name = givenField(fish);
  const seen = name !== "tag" && "tag" in changed ? { tag_colour: colourSeen(season, changed.tag) } : {};
  if (!(name in changed)) return seen;
  const lots = season.setup.tag_lots.filter((lot) => numberIn(lot, changed[name] ?? "") !== null);
  const colour = fish[`${name}_colour`];
  const isKept = changed[name] && (!lots.length || lots.some((lot) => lot.colour === colour));
  return { ...seen, [`${name}_colour`]: isKept ? colour : lots[0]?.colour || null };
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
