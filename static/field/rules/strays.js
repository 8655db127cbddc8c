/** A fish of another species that was saved as the study's, and so was filled in with what it never got. */

import { wasHandledBefore } from "../counting/linking.js";
import { updateTo } from "./corrections.js";
import { placeText, renumbering, seriesOf } from "./renumbering.js";
import { lotOf, tagGiven } from "./tags.js";

/** @import { Entry, Values } from "../data/types.js" */
/** @import { Season } from "./season.js" */

const FILLED_IN = "tag second_tag tag_colour mark_given scale_card scale_number genetic_vial".split(" ");

/** What a stray still has, in words, or blank. @param {Season} season @param {Values} saved @param {Values} fish As corrected. */
export function leftOnStray(season, saved, fish) {
  const own = season.rules.species;
  if (!own || fish.species === own || wasHandledBefore(fish)) return "";
  const tag = tagGiven(fish);
  // Any species may be sampled on purpose.
  if (saved.species !== own && !fish.mark_given && !(tag && lotOf(season, tag))) return "";
  const parts = [
    tag && `tag ${tag}`,
    fish.mark_given && `mark ${fish.mark_given}`,
    placeText(fish) && `scale ${placeText(fish)}`,
    fish.genetic_vial && `vial ${fish.genetic_vial}`,
  ];
  return parts.filter(Boolean).join(", ");
}

/**
 * Take those off, and move each run after it down into the gap.
 * @param {Season} season
 * @param {Entry} stray
 * @param {Values} typed Its other corrections.
 * @param {string[]} skipped
 */
export function withoutStray(season, stray, typed, skipped) {
  const sheet = season.ledger.fishOn(season.ledger.headerOf(stray)?.id ?? "");
  const at = sheet.findIndex(({ id }) => id === stray.id);
  const later = at < 0 ? [] : sheet.slice(at + 1);
  const runs = Object.values(seriesOf(season)).flatMap((series) => {
    const { moves } = renumbering(series, [stray, ...later], {}, series.noun === "tag" ? skipped : []);
    const next = moves.find(({ entry }) => entry !== stray);
    // After a gap, the crew read the number off the tag itself.
    if (!next || next.from !== next.to) return [];
    const first = series.write(next.entry.values, next.slot, moves[0].from);
    return [{ series, ...renumbering(series, later.slice(later.indexOf(next.entry)), first, skipped) }];
  });
  /** @type {Map<Entry, Values>} */
  const fish = new Map([[stray, { ...typed, ...Object.fromEntries(FILLED_IN.map((name) => [name, null])) }]]);
  for (const { series, moves } of runs) {
    for (const { entry, slot, to } of moves)
      fish.set(entry, { ...fish.get(entry), ...series.write(entry.values, slot, to) });
  }
  return { runs, changes: [...fish].flatMap(([entry, values]) => updateTo(entry, values)) };
}
