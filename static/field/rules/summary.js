/** What the crew radios in: a place's counts by day and by hour. `totals.js` adds up each sheet. */

import { talliesKey } from "../data/indexes.js";
import { addDays, localMoment } from "./calendar.js";
import { fishAtWeir, sheetTotals, weirTotals } from "./totals.js";

/** @import { Entry, Queued, Values } from "../data/types.js" */
/** @import { Season } from "./season.js" */

/**
 * A weir, a trap, or all the season's sets.
 * @typedef {object} Source
 * @property {string} key
 * @property {string} form
 * @property {string | null} site
 * @property {Entry[]} sheets
 */

/**
 * @typedef {object} Day
 * @property {string} date
 * @property {Entry[]} sheets
 * @property {Record<string, number | null>} daily By species. Null is not counted.
 * @property {Record<string, number>} cumulative
 */

// A sheet with a mistyped year must not bring a year of empty rows.
const LONGEST_GAP_LISTED = 7;

/** @param {Season} season @returns {Source[]} */
export function sourcesOf({ ledger }) {
  /** @type {Map<string, Source>} */
  const sources = new Map();
  for (const form of ["weir_day", "trap_check", "capture_event"]) {
    for (const sheet of ledger.live(`form/${form}`).filter(({ values }) => values.date)) {
      const site = form === "capture_event" ? null : sheet.values.site;
      const key = `${form}/${site}`;
      if (!sources.has(key)) sources.set(key, { key, form, site, sheets: [] });
      sources.get(key)?.sheets.push(sheet);
    }
  }
  return [...sources.values()];
}

/** The counted species, and any other that these sheets have. @param {Season} season @param {Source} source */
export function speciesAt(season, { sheets }) {
  const { ledger } = season;
  const found = sheets.flatMap(({ id }) =>
    ledger.cached(id, "species", () => [
      ...new Set(ledger.live(`lines/${id}`).map(({ values }) => values.species)),
    ]),
  );
  return [...new Set([season.rules.species, ...season.rules.counted_species, ...found.sort()])].filter(
    Boolean,
  );
}

/**
 * A row a day, oldest first, as on a cumulative passing summary.
 * @param {Season} season
 * @param {Source} source
 * @param {string} kind
 * @param {string} lastDate It has a row even if it has no sheet.
 * @returns {Day[]}
 */
export function byDay(season, source, kind, lastDate) {
  /** @type {Map<string, Entry[]>} */
  const sheetsOn = new Map([[lastDate, []]]);
  for (const sheet of source.sheets.filter(({ values }) => values.date <= lastDate))
    sheetsOn.set(sheet.values.date, [...(sheetsOn.get(sheet.values.date) ?? []), sheet]);
  const dates = [...sheetsOn.keys()].sort();
  // Sets are made now and then, so a day without one is no gap.
  const listed = source.form === "capture_event" ? dates : withShortGaps(dates);
  const everySpecies = speciesAt(season, source);
  const soFar = Object.fromEntries(everySpecies.map((species) => [species, 0]));
  return listed.map((date) => {
    const sheets = sheetsOn.get(date) ?? [];
    /** @type {Day["daily"]} */
    const daily = {};
    for (const species of everySpecies) {
      const counts = sheets.flatMap((sheet) => sheetTotals(season, sheet, { species, kind }) ?? []);
      daily[species] = counts.length ? counts.reduce((sum, count) => sum + count, 0) : null;
      soFar[species] += daily[species] ?? 0;
    }
    return { date, sheets, daily, cumulative: { ...soFar } };
  });
}

/** @param {string[]} dates In order. */
function withShortGaps(dates) {
  return dates.flatMap((date, index) => {
    const next = dates[index + 1];
    if (!next || next > addDays(date, LONGEST_GAP_LISTED + 1)) return [date];
    const run = [];
    for (let day = date; day < next; day = addDays(day, 1)) run.push(day);
    return run;
  });
}

/**
 * One species on one weir day. The hours and the rest add up to the day's count.
 * @param {Season} season
 * @param {Entry} sheet
 * @param {{species: string, kind: string}} sought
 * @param {Queued[]} queue This season's operations that the ledger lays over the server's records.
 * @returns {{hours: number[], rest: number}} The hours from the cut-over on. The rest has no time, or was corrected.
 */
export function byHour(season, sheet, { species, kind }, queue) {
  const { ledger, rules } = season;
  const place = (/** @type {string} */ time) => (Number(time.slice(0, 2)) - rules.cutover_hour + 24) % 24;
  /** @type {Values[][]} */
  const counts = Array.from({ length: 24 }, () => []);
  for (const line of ledger.live(talliesKey(sheet.id, species))) {
    /** A tap on another day says nothing of when the fish passed. @param {{date: string, time: string}} moment @param {number} count */
    const put = ({ date, time }, count) => {
      if (date === sheet.values.date) counts[place(time)].push({ ...line.values, count });
    };
    if (line.values.time) {
      put({ date: sheet.values.date, time: line.values.time }, line.values.count);
      continue;
    }
    for (const [stamp, count] of Object.entries(line.hours ?? {})) {
      const [date, hour] = stamp.split("T");
      put({ date: Number(hour) < rules.cutover_hour ? addDays(date, -1) : date, time: hour }, count);
    }
    const steps = queue.filter(({ action, record }) => action === "increment" && ledger.get(record) === line);
    for (const [minute, count] of byMinute(steps)) put(localMoment(rules, Date.parse(`${minute}Z`)), count);
  }
  const fish = fishAtWeir(season, sheet, species).filter(({ time }) => time);
  // Sampled fish may be among those tallied, in another hour. So each hour is what it adds to the day so far.
  const soFar = counts.map((_, hour) => {
    const handled = fish.filter(({ time }) => place(time) <= hour);
    return weirTotals(sheet, counts.slice(0, hour + 1).flat(), handled)[kind] ?? 0;
  });
  return {
    hours: soFar.map((total, hour) => total - (soFar[hour - 1] ?? 0)),
    rest: (sheetTotals(season, sheet, { species, kind }) ?? 0) - soFar[23],
  };
}

/** Reading the project's clock for each of a day's thousands of taps would be slow. @param {Queued[]} steps */
function byMinute(steps) {
  /** @type {Map<string, number>} */
  const sums = new Map();
  for (const { recorded_at: at, values } of steps)
    sums.set(at.slice(0, 16), (sums.get(at.slice(0, 16)) ?? 0) + values.count);
  return sums;
}
