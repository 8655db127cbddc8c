/** What looks wrong in a record. A warning never blocks a save. */

import { hasWrongSign } from "../counting/longitudes.js";
import { radioKey } from "../counting/radio.js";
import { fullDate, HOUR_MS, localMoment, roughSpan, shortDate } from "./calendar.js";
import { fishNotices } from "./fish-warnings.js";
import { isOut, radioName } from "./radio-tags.js";
import { grouped } from "./values.js";

/** @import { Form, Notice, Values } from "../data/types.js" */
/** @import { Season } from "./season.js" */

const CLOCK_TOLERANCE_MS = HOUR_MS / 4;
const LONGEST_SET_MS = 6 * HOUR_MS;
const ORDERED = [
  ["date", "end_date"],
  ["start_date", "date"],
  ["date", "recovered_on"],
  ["length_min", "length_max"],
  ["dead", "held"],
  ["tags_lost", "held"],
];

/** @param {string} text @param {Notice["fix"]} [fix] @returns {Notice} */
const warning = (text, fix) => ({ level: "warning", text, fix });

/**
 * @param {Season} season
 * @param {Form} form
 * @param {Values} values
 * @param {string} [id] The record's own id, once it has been saved.
 * @returns {Notice[]}
 */
export function noticesFor(season, form, values, id) {
  const notices = form.name === "fish" ? fishNotices(season, values, id) : [];
  for (const { name, label, usual, unit } of form.fields) {
    const value = values[name];
    if (form.name === "fish" && name === "length") continue;
    if (usual && value !== null && (value < usual[0] || value > usual[1])) {
      notices.push(
        warning(`${label} is usually ${grouped(usual[0])} to ${`${grouped(usual[1])} ${unit}`.trim()}.`),
      );
    }
  }
  for (const pair of ORDERED) {
    const [low, high] = pair.map((name) => values[name] ?? null);
    if (low === null || high === null || low <= high) continue;
    const [first, second] = pair.map((name) => season.field(form.name, name).label);
    notices.push(warning(`${first} is beyond ${second.toLowerCase()}.`));
  }
  notices.push(...purposeNotices(season, form.name, values));
  if (values.frequency) notices.push(...radioNotices(season, form, values, id));
  const { longitudes } = season.setup;
  if (values.longitude && longitudes && hasWrongSign(values.longitude, longitudes)) {
    const longitude = String(-values.longitude);
    const text = `Longitude ${values.longitude} is far from this project. West is minus.`;
    notices.push(warning(text, { label: `Use ${longitude}`, values: { longitude } }));
  }
  if (form.name === "bycatch_count" && values.species === season.rules.species)
    notices.push(warning("Bycatch is in no estimate. Enter the study's species under Fish."));
  return notices;
}

/** The places that a form needs and the project lacks. Only an admin can add one. @param {Season} season @param {Form} form */
export function lackedPlaces(season, form) {
  return form.fields
    .filter(
      (field) => field.required && ["site", "reach"].includes(field.kind) && !season.options(field).length,
    )
    .map(({ name, kind }) => ({
      name,
      notice: warning(
        `This project has no ${kind} to choose. An admin must add one on the server. It arrives at the next sync.`,
      ),
    }));
}

/** @param {Season} season @param {Form} form @param {Values} values @param {string} [id] */
function radioNotices(season, form, values, id) {
  const name = radioName(values);
  const others = season.ledger
    .live("form/radio_tag")
    .filter((tag) => tag.id !== id && radioKey(tag.values) === radioKey(values))
    .map((tag) => tag.values);
  if (form.name === "detection") return others.length ? [] : [warning(`No fish carries radio tag ${name}.`)];
  return others
    .filter((other) => isOut(other, values.date) && isOut(values, other.date))
    .map(({ date }) =>
      warning(
        `Radio tag ${name} is still in another fish, since ${shortDate(date)}. Record its recovery there.`,
      ),
    );
}

/** @param {Season} season @param {string} formName @param {Values} values */
export function purposeNotices({ rules }, formName, { stage, opportunistic }) {
  const needsOne =
    formName === "capture_event" && (rules.kind === "two_event" || rules.protocol.tags_at_weir);
  const text = "With no purpose, these fish are left out of the estimate.";
  return needsOne && !stage && !opportunistic ? [warning(text)] : [];
}

/** @param {Season} season @returns {Notice[]} */
export function clockNotices(season) {
  const { clockError } = season;
  if (Math.abs(clockError) > CLOCK_TOLERANCE_MS) {
    const { date } = localMoment(season.rules, Date.now() - clockError);
    const gap = `${roughSpan(clockError)} ${clockError > 0 ? "ahead of" : "behind"}`;
    const text = `This tablet's clock was ${gap} the server's at the last sync, which makes today ${shortDate(date)}.`;
    return [warning(text, { label: `Use ${shortDate(date)}`, values: { date } })];
  }
  if (Date.now() < season.lastServerTime - CLOCK_TOLERANCE_MS) {
    return [warning("This tablet's clock has gone back since the last sync. Check its date.")];
  }
  return [];
}

/**
 * Doubts about the date of a sheet that is being filled in now.
 * @param {Season} season
 * @param {string} formName
 * @param {string | null} date
 * @returns {Notice[]}
 */
export function dateNotices(season, formName, date) {
  if (!date) return [];
  const { start_date: start, end_date: end, year } = season.rules;
  const clock = clockNotices(season);
  if (clock.length) return clock.filter(({ fix }) => fix?.values.date !== date);
  if (
    start || end ? date < (start ?? date) || date > (end ?? date) : Math.abs(parseInt(date, 10) - year) > 1
  ) {
    return [warning(`${fullDate(date)} is outside the ${year} season.`)];
  }
  // A set made before midnight is still being worked after it.
  const setBegan =
    formName === "capture_event" && localMoment(season.rules, Date.now() - LONGEST_SET_MS).date;
  if (date === season.today || date === setBegan || formName === "punch_period") return [];
  return [warning(`This is for ${shortDate(date)}, but today is ${shortDate(season.today)}.`)];
}
