/** What a sheet adds to the totals beside a counter. */

/** @import { Entry } from "../data/types.js" */
/** @import { Season } from "./season.js" */

/** The sampled fish that belong with each kind of tally. @type {Record<string, string[]>} */
const SAMPLED = {
  passed_up: ["new/released"],
  mortality: ["fate/mortality"],
  carcass: ["fate/carcass"],
  removed: ["fate/sacrificed", "fate/broodstock"],
  unmarked: ["new/released"],
  recaptured: ["recaptured"],
  dead: ["new/mortality"],
};

/** Fish of one kind on a sheet, tallied or sampled. @param {Season} season @param {Entry} sheet @param {string} species @param {string} kind */
export function sheetTotal({ ledger }, sheet, species, kind) {
  const sampled = sheet.values.counts_include_sampled ? [] : (SAMPLED[kind] ?? []);
  return [`tallied/${kind}`, ...sampled].reduce(
    (sum, measure) => sum + ledger.sum(sheet.id, species, measure),
    0,
  );
}

/**
 * The recaptures that passed up a weir and are not in its total. Only the server tells a fish that fell back,
 * and has been counted once, from one that was marked elsewhere.
 * @param {Season} season
 * @param {Entry} sheet
 * @param {string} species
 */
export function recapturesLeftOut({ ledger }, sheet, species) {
  if (sheet.values.counts_include_sampled) return 0;
  return ledger.sum(sheet.id, species, "fate/released") - ledger.sum(sheet.id, species, "new/released");
}
