/** Where the number pad types after a tap on the fish screen. A crew that is watching the fish expects the length. */

import { hasLostItsTag } from "../counting/linking.js";
import { usualLengths } from "./fish-warnings.js";
import { linesWith } from "./handlings.js";
import { lotOf } from "./tags.js";

/** @import { Values } from "../data/types.js" */
/** @import { Season } from "./season.js" */

/**
 * @param {Season} season
 * @param {Values} fish As it stands after the tap.
 * @param {Values} tapped What the tap set.
 * @param {string} current The box that the pad was typing in, if it is still in sight.
 */
export function boxAfter(season, fish, tapped, current) {
  const usesTags = season.setup.tag_lots.length > 0 || !season.ledger.live("form/punch_period").length;
  const wantsTag = usesTags && fish.recaptured && !fish.tag && !hasLostItsTag(fish);
  if (wantsTag && (current === "tag" || (tapped.recaptured && !tapped.marks_seen))) return "tag";
  // "61" may be on its way to "612".
  const isMeasured = Number(fish.length) >= usualLengths(season, fish)[0];
  if (!isMeasured) return "length";
  if (tapped.adipose_clipped && season.rules.protocol.head_tag_on_adipose_clip && !fish.head_tag)
    return "head_tag";
  if (tapped.vials && !fish.genetic_vial) return "genetic_vial";
  return current && !fish[current] ? current : "length";
}

/**
 * Whether a key that is pressed in the tag box gives the sex, and is no letter of the tag.
 * @param {Season} season
 * @param {string} typed The tag so far.
 * @param {string} key
 */
export function isSexKey(season, typed, key) {
  if (!/^[fm]$/i.test(key)) return false;
  const lots = season.setup.tag_lots;
  if (lots.some(({ prefix }) => prefix.toUpperCase().startsWith((typed + key).toUpperCase()))) return false;
  if (!typed) return lots.length > 0;
  return /^[a-z]?-?\d+$/i.test(typed) || Boolean(lotOf(season, typed)) || linesWith(season, typed).length > 0;
}
