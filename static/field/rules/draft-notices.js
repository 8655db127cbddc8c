/** What the crew should know of the values that fill themselves in. */

import { tagKey } from "../counting/tags.js";
import { lacksTag, standingSpecies } from "./fish-draft.js";
import { lotText, nextTag } from "./tags.js";

/** @import { Entry, Notice, Values } from "../data/types.js" */
/** @import { FishDraft } from "./fish-draft.js" */
/** @import { Season } from "./season.js" */

/**
 * @param {Season} season
 * @param {Entry} header
 * @param {FishDraft} draft
 * @param {Values} fish As it would be saved.
 * @returns {Generator<Notice>}
 */
export function* draftNotices(season, header, draft, fish) {
  if (lacksTag(season, draft, fish)) {
    const other = season.setup.tag_lots.find((lot) => lot.id !== draft.lot && nextTag(season, lot));
    const fix = other
      ? { label: `Use ${lotText(season, other)}`, values: { lot: other.id } }
      : { label: "Stop tagging", values: { lot: null } };
    yield { level: "warning", text: "No tag. This tag lot is used up.", fix };
  }
  for (const name of ["tag", "second_tag", "new_tag"]) {
    const typed = draft.typed[name];
    if (typed && fish[name] && tagKey(typed) !== tagKey(fish[name])) {
      yield { level: "info", text: `${typed} is taken as tag ${fish[name]}.` };
    }
  }
  const card = draft.typed.scale_card?.trim();
  if (card && fish.scale_card && card !== fish.scale_card) {
    yield { level: "info", text: `${card} is taken as card ${fish.scale_card}.` };
  }
  const label = (/** @type {string} */ code) => season.codeLabel("species", code);
  const [own, standing] = [season.rules.species, standingSpecies(season, header, draft)];
  if (!fish.species || !own || fish.species === own) return;
  if (fish.species === standing) {
    const fix = { label: `Back to ${label(own)}`, values: { species: own } };
    yield { level: "info", text: `The species is set to ${label(standing)}.`, fix };
  } else {
    const fix = { label: `Keep ${label(fish.species)}`, values: { standing: fish.species } };
    yield { level: "info", text: `${label(fish.species)}, for this fish only.`, fix };
  }
}
