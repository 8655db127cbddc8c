/** Whether a sheet is the one for entries that are made now. */

import { addDays, HOUR_MS, localMoment } from "./calendar.js";

/** @import { SeasonRules, Values } from "../data/types.js" */

// A set that is made before the day turns is still being worked after it.
const LONGEST_VISIT_MS = 6 * HOUR_MS;
// An answer given at the end of a night's work must not hold for the next morning's.
const LONGEST_PAUSE_MS = 2 * HOUR_MS;

/**
 * @param {Pick<SeasonRules, "time_zone" | "cutover_hour">} rules
 * @param {Values} sheet
 * @param {number} keptAt When the crew last worked on the sheet, knowing that it is another day's.
 */
export function isAnotherDays(rules, { date, time }, keptAt, now = Date.now()) {
  const today = localMoment(rules, now);
  if (date === today.date || Math.abs(now - keptAt) < LONGEST_PAUSE_MS) return false;
  if (!time || addDays(date, 1) !== today.date) return true;
  /** @param {string} clock */
  const intoTheDay = (clock) =>
    (((Number(clock.slice(0, 2)) + 24 - rules.cutover_hour) % 24) + Number(clock.slice(3, 5)) / 60) * HOUR_MS;
  return 24 * HOUR_MS + intoTheDay(today.time) - intoTheDay(time) > LONGEST_VISIT_MS;
}
