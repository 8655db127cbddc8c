/** A weir day's passage. The twin of `weirlog/rules/passage.py`, with its default options. */

import { isAmong, RUN, stageOf } from "./stages.js";

/** @import { Line } from "./linking.js" */

const TAKEN = ["broodstock", "sacrificed"];
const NO_COUNTS = ["not_counted", "not_operating"];

/** The kind of count that a sampled fish belongs with. @param {string} fate */
const kindOfFate = (fate) => (fate === "released" ? "passed_up" : TAKEN.includes(fate) ? "removed" : fate);

/**
 * A tally that includes the sampled fish stands, unless it has fewer than were in the crew's hands.
 * @param {number} tallied
 * @param {number} sampled
 * @param {boolean} included
 */
export const withSamples = (tallied, sampled, included) =>
  included && sampled ? Math.max(tallied, sampled) : tallied + sampled;

/**
 * One species at one weir. `counted` is null on a day with no count, which is not zero.
 * `others` are the fish that did not pass up, by kind.
 * @param {Line} sheet
 * @param {Line[]} counts
 * @param {Line[]} fish A line with `again` has passed this weir before.
 */
export function weirDay(sheet, counts, fish) {
  const { up, others, leftBlank } = tally(counts);
  const included = sheet.counts_include_sampled;
  /** @type {Record<string, number>} */
  const sampled = {};
  for (const line of fish) {
    const kind = kindOfFate(line.fate ?? "released");
    if (isAmong(line, RUN) && !(kind === "passed_up" && line.again)) add(sampled, kind, line.count ?? 1);
  }
  /** @type {Record<string, number | null>} */
  let { counted = null, estimated = null } = up;
  const { passed_up: released, ...taken } = sampled;
  if (released) {
    counted = withSamples(counted ?? 0, released, included);
    // The sampled fish that the count lacks were among those estimated.
    if (included && estimated) estimated -= Math.min(counted - (up.counted ?? 0), Math.max(estimated, 0));
  }
  for (const [kind, count] of Object.entries(taken))
    others[kind] = withSamples(others[kind] ?? 0, count, included);

  /** @type {string} */
  let status = sheet.status ?? "counted";
  if (status === "counted" && leftBlank && !("counted" in up)) status = "not_counted";
  else if (status === "counted" && (sheet.fish_tight === false || sheet.outage_hours)) status = "partial";
  if (!NO_COUNTS.includes(status)) counted ??= estimated === null ? 0 : null;
  else if (counted) status = "partial";
  else counted = null;
  // A zero beside a day that was not counted is a blank that a spreadsheet filled in.
  if (!estimated && status !== "counted") estimated = null;
  return {
    status,
    counted,
    estimated,
    others: Object.fromEntries(Object.entries(others).filter(([, n]) => n)),
  };
}

/** @param {Record<string, number>} totals @param {string} name @param {number} count */
function add(totals, name, count) {
  totals[name] = (totals[name] ?? 0) + count;
}

/** `up` has `counted` and `estimated` only once a line gives a number. @param {Line[]} counts */
function tally(counts) {
  /** @type {Record<string, number>[]} */
  const [up, others] = [{}, {}];
  let leftBlank = false;
  for (const { maturity, kind = "passed_up", basis = "counted", count = null } of counts) {
    // A kelt goes down as a matter of course, and is never subtracted from the run.
    if (stageOf(maturity) === "kelt" && kind === "passed_down") add(others, "kelts", count ?? 0);
    else if (!isAmong({ maturity }, RUN)) continue;
    else if (kind !== "passed_up") add(others, kind, count ?? 0);
    else if (count === null) leftBlank = true;
    else add(up, basis === "counted" ? "counted" : "estimated", count);
  }
  return { up, others, leftBlank };
}
