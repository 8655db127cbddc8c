/** The fish that the next tag, vial and scale go on from, so that these can follow when one is mended or voided. */

import { wasHandledBefore } from "../counting/linking.js";
import { shifted, tagKey } from "../counting/tags.js";
import { linesWith } from "./handlings.js";
import { placeText } from "./renumbering.js";
import { isAfter, isNear, tagGiven } from "./tags.js";

/** @import { Values } from "../data/types.js" */
/** @import { Season } from "./season.js" */

/**
 * @typedef {object} Trail
 * @property {string[]} ids The last fish that were given a number, oldest first.
 * @property {string} first The number that it began with.
 * @property {string} last The newest fish's number when it was last looked at. Blank if none has one now.
 */

const FISH_KEPT = 20;

/**
 * The last number of each run that a fish took.
 * @param {Values} fish
 * @param {boolean} hasOwnSeconds Whether second tags have a run of their own.
 * @returns {Record<string, string>}
 */
export function numbersTaken(fish, hasOwnSeconds) {
  const given = tagGiven(fish);
  const second = given && !wasHandledBefore(fish) && tagKey(fish.second_tag) ? fish.second_tag : "";
  const isPair = second && !hasOwnSeconds && isNear(given, second);
  const isLater = isPair && isAfter(second, given);
  return {
    second: isPair ? "" : second,
    tag: isLater ? second : given,
    vial: fish.genetic_vial ?? "",
    scale: placeText(fish),
  };
}

/** @param {Trail | undefined} trail @param {string} id @param {string} number @returns {Trail} */
export const extended = (trail, id, number) => ({
  ids: [...(trail?.ids ?? []), id].slice(-FISH_KEPT),
  first: trail?.first ?? number,
  last: number,
});

/** For a lot that is taken up part used. @param {Season} season @param {string} next @returns {Trail | undefined} */
export function trailTo(season, next) {
  const before = shifted(next, -1) ?? "";
  const fish = linesWith(season, before).find(({ values }) => tagKey(tagGiven(values)) === tagKey(before));
  return fish && extended(undefined, fish.id, tagGiven(fish.values));
}

/** A trail's last number as the records now stand. @param {Season} season @param {Trail} trail @param {(fish: Values) => string} read */
export function lastStanding(season, trail, read) {
  for (const id of [...trail.ids].reverse()) {
    const entry = season.ledger.get(id);
    // It is still on its way to the disk.
    if (!entry) return trail.last;
    const number = !entry.voided && read(entry.values);
    if (number) return number;
  }
  return "";
}
