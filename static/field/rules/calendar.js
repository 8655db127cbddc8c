/** Sampling days are plain ISO dates. They never pass through the tablet's own time zone. */

/** @import { SeasonRules } from "../data/types.js" */

export const HOUR_MS = 3_600_000;

/** @type {Map<string, Intl.DateTimeFormat>} */
const clocks = new Map();
let latest = { asked: "", moment: { date: "", time: "" } };
const DAY = new Intl.DateTimeFormat("en-US", { timeZone: "UTC", month: "short", day: "numeric" });
const FULL_DAY = new Intl.DateTimeFormat("en-US", { timeZone: "UTC", dateStyle: "full" });

/**
 * The sampling day and the local time of an instant, in the project's time zone.
 * @param {Pick<SeasonRules, "time_zone" | "cutover_hour">} season
 * @param {number} instant
 */
export function localMoment({ time_zone: timeZone, cutover_hour: cutover }, instant = Date.now()) {
  // Every draw asks several times, and formatting is slow.
  const asked = `${timeZone}/${cutover}/${Math.floor(instant / 60_000)}`;
  if (latest.asked !== asked) latest = { asked, moment: readClock(timeZone, cutover, instant) };
  return latest.moment;
}

/** @param {string} timeZone @param {number} cutover @param {number} instant */
function readClock(timeZone, cutover, instant) {
  const clock =
    clocks.get(timeZone) ??
    new Intl.DateTimeFormat("en-US", {
      timeZone,
      hourCycle: "h23",
      year: "numeric",
      month: "2-digit",
      day: "2-digit",
      hour: "2-digit",
      minute: "2-digit",
      second: "2-digit",
    });
  clocks.set(timeZone, clock);
  const part = Object.fromEntries(clock.formatToParts(instant).map(({ type, value }) => [type, value]));
  const date = `${part.year}-${part.month}-${part.day}`;
  return {
    date: Number(part.hour) < cutover ? addDays(date, -1) : date,
    time: `${part.hour}:${part.minute}`,
  };
}

/** @param {string} date @param {number} days */
export function addDays(date, days) {
  return new Date(Date.parse(date) + days * 24 * HOUR_MS).toISOString().slice(0, 10);
}

/** @param {string} text */
export function isDate(text) {
  return /^(18[5-9]\d|19\d\d|2[01]\d\d)-\d\d-\d\d$/.test(text) && !Number.isNaN(Date.parse(text));
}

/** @param {string} date */
export const shortDate = (date) => (isDate(date) ? DAY.format(Date.parse(date)) : (date ?? "no date"));

/** @param {string} date */
export const fullDate = (date) => (isDate(date) ? FULL_DAY.format(Date.parse(date)) : date);

/** @param {number} milliseconds */
export function roughSpan(milliseconds) {
  const minutes = Math.round(Math.abs(milliseconds) / 60_000);
  if (minutes < 90) return counted(minutes, "minute");
  const hours = Math.round(minutes / 60);
  return hours < 23 ? counted(hours, "hour") : counted(Math.round(hours / 24), "day");
}

/** @param {number} count @param {string} unit */
const counted = (count, unit) => `${count} ${unit}${count === 1 ? "" : "s"}`;
