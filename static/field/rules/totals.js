/** The totals beside a counter: the ledger's lines, fed to the counting rules. */

import { firstAscents, marksAlone, marksByPlace } from "../counting/ascents.js";
import { wasHandledBefore } from "../counting/linking.js";
import { weirDay } from "../counting/passage.js";
import { RUN, STAGES, stageOf, YOUNG } from "../counting/stages.js";
import { trapCatch } from "../counting/trap.js";
import { seenAgainKey, talliesKey } from "../data/indexes.js";
import { handlingOf, inOrderOfEntry, linkedTo } from "./handlings.js";

/** @import { Entry, Values } from "../data/types.js" */
/** @import { Season } from "./season.js" */

/**
 * @typedef {object} Sought
 * @property {string} species
 * @property {string} kind
 * @property {string} [stage] A life stage that the totals leave out, to be added up in their place.
 */

/** The life stages that a sheet stores but leaves out of its totals. @param {string} form */
export const stagesApart = (form) =>
  STAGES.filter((stage) => !(form === "trap_check" ? YOUNG : RUN).includes(stage));

/** What a set's totals can be of. */
export const SET_KINDS = { caught: "Caught", mortality: "Mortality" };

/**
 * At a sheet's site, on its date and over the season. A total is null where nothing was counted.
 * @param {Season} season
 * @param {Entry} sheet
 * @param {Sought} sought
 */
export function totalsAt(season, { form, values }, sought) {
  /** @type {{day: number | null, season: number | null}} */
  const totals = { day: null, season: null };
  for (const sheet of season.ledger.live(`form/${form}`)) {
    const fish = sheet.values.site === values.site ? sheetTotals(season, sheet, sought) : null;
    if (fish === null) continue;
    totals.season = (totals.season ?? 0) + fish;
    if (sheet.values.date === values.date) totals.day = (totals.day ?? 0) + fish;
  }
  return totals;
}

/** Null if the sheet has no count, which is not zero. @param {Season} season @param {Entry} sheet @param {Sought} sought */
export function sheetTotals(season, sheet, { species, kind, stage }) {
  const { [kind]: fish = 0 } = season.ledger.cached(sheet.id, `${species}/${stage}`, () =>
    byKind(season, sheet, species, stage),
  );
  return sheet.values.state === "stopped" && !fish ? null : fish;
}

/** What is amiss with a day's count, in words, or blank. @param {Season} season @param {Entry[]} sheets */
export function statusOf(season, sheets) {
  const faults = sheets.flatMap(({ form, values }) => {
    if (form === "capture_event") return [];
    const [name, status] =
      form === "weir_day" ? ["status", weirDay(values, [], []).status] : ["state", values.state];
    const field = season.field(form, name);
    return status === field.default ? [] : [field.choices[status]];
  });
  return sheets.length ? [...new Set(faults)].join(", ") : "No sheet";
}

/**
 * @param {Season} season
 * @param {Entry} sheet
 * @param {string} species
 * @param {string} [stage]
 * @returns {Record<string, number | null>}
 */
function byKind(season, sheet, species, stage) {
  const { ledger } = season;
  // With its stage struck out, a line counts by the same rules as any other.
  const picked = (/** @type {Values[]} */ lines) =>
    stage
      ? lines.filter((line) => stageOf(line.maturity) === stage).map((line) => ({ ...line, maturity: null }))
      : lines;
  const counts = picked(ledger.live(talliesKey(sheet.id, species)).map(({ values }) => values));
  const batches = ledger.batches(sheet.id, species);
  if (sheet.form === "capture_event") return setTotals([...counts, ...batches]);
  if (sheet.form === "trap_check")
    return trapCatch(sheet.values, counts, picked(batches), clips(season, species));
  const known = asAscents(season, species, ledger.live(seenAgainKey(sheet.id, species)));
  return weirTotals(
    sheet,
    counts,
    picked([...batches.filter((batch) => !wasHandledBefore(batch)), ...known]),
  );
}

/** @param {Values[]} lines Fish and bycatch. */
function setTotals(lines) {
  const total = (/** @type {Values[]} */ some) => some.reduce((sum, { count }) => sum + (count ?? 0), 0);
  return {
    caught: total(lines),
    mortality: total(lines.filter(({ kind, fate }) => (kind ?? fate) === "mortality")),
  };
}

/** @param {Entry} sheet @param {Values[]} counts @param {Values[]} fish @returns {Record<string, number | null>} */
export function weirTotals(sheet, counts, fish) {
  const { counted, estimated, others } = weirDay(sheet.values, counts, fish);
  return { ...others, passed_up: counted === null ? estimated : counted + (estimated ?? 0) };
}

/** A weir day's fish one by one, as the counting rules take them. @param {Season} season @param {Entry} sheet @param {string} species */
export function fishAtWeir(season, sheet, species) {
  const lines = season.ledger.live(`lines/${sheet.id}`);
  return asAscents(
    season,
    species,
    lines.filter(({ form, values }) => form === "fish" && values.species === species),
  );
}

/** @param {Season} season @param {string} species @param {Entry[]} fish @returns {Values[]} */
function asAscents(season, species, fish) {
  const first = season.ledger.cached("season", `first ascents/${species}`, () =>
    newToTheirWeir(season, species),
  );
  return fish.map(({ id, values }) => ({ ...values, again: wasHandledBefore(values) && !first.has(id) }));
}

/** @param {Season} season @param {string} species @returns {string[]} */
const clips = ({ ledger }, species) =>
  ledger.cached("season", `clips/${species}`, () =>
    ledger
      .live("form/efficiency_release")
      .flatMap(({ values }) => (values.species === species && values.released > 0 ? [values.mark] : [])),
  );

/** Reads only the recaptures at weirs, and their tags' other handlings. @param {Season} season @param {string} species */
function newToTheirWeir(season, species) {
  const { ledger } = season;
  const days = ledger.live("form/weir_day");
  const known = days.flatMap(({ id }) => ledger.live(seenAgainKey(id, species)));
  if (!known.length) return new Set();
  const marks = marksByPlace(
    [...days, ...ledger.live("form/capture_event")].flatMap(({ form, id }) =>
      ledger.batches(id, species).map((batch) => handlingOf(season, { ...batch, [form]: id })),
    ),
  );
  if (days.every(({ values }) => marksAlone(values.site, marks))) return new Set();
  const fish = known.map(({ values }) => values);
  const linked = linkedTo(season, fish).filter(({ values }) => values.species === species);
  return firstAscents(inOrderOfEntry(season, new Set([...known, ...linked])), marks);
}
