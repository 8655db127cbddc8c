/** The punch schedule, read both ways. */

import { shortDate } from "./calendar.js";

/** @import { Season } from "./season.js" */

/** @param {Season} season */
export function schedule(season) {
  const periods = season.ledger.live("form/punch_period").map(({ values }) => values);
  return periods.sort((one, other) => one.date.localeCompare(other.date));
}

/** @param {Season} season @param {string} date @returns {string | null} */
export function markOn(season, date) {
  return schedule(season).find((period) => period.date <= date && date <= period.end_date)?.mark ?? null;
}

/**
 * The periods, up to a date, in which a mark was given. A pattern can come round again.
 * @param {Season} season
 * @param {string} mark
 * @param {string} until
 */
export function periodsText(season, mark, until) {
  return schedule(season)
    .filter((period) => period.mark === mark && period.date <= until)
    .map((period) => `${shortDate(period.date)} to ${shortDate(period.end_date)}`)
    .join(", or ");
}

/** The punch codes for one place on the head, fewest holes first. @param {Season} season @param {string} side @param {string} position */
export function punchesAt(season, side, position) {
  return (season.setup.codes.mark ?? [])
    .filter(({ details, retired }) => !retired && details.side === side && details.position === position)
    .sort((one, other) => one.details.punches - other.details.punches);
}
