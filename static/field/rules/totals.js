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

/**
 * At a sheet's site, on its date and over the season. A total is null where nothing was counted.
 * @param {Season} season
 * @param {Entry} sheet
 * @param {Sought} sought
 */
export function totalsAt(season, { form, values }, { species, kind, stage }) {
  /** @type {{day: number | null, season: number | null}} */
  const totals = { day: null, season: null };
  const name = `${species}/${stage}`;
  for (const sheet of season.ledger.live(`form/${form}`)) {
    if (sheet.values.site !== values.site) continue;
    const { [kind]: fish = 0 } = season.ledger.cached(sheet.id, name, () =>
      byKind(season, sheet, species, stage),
    );
    if (fish === null) continue;
    totals.season = (totals.season ?? 0) + fish;
    if (sheet.values.date === values.date) totals.day = (totals.day ?? 0) + fish;
  }
  return totals;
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
  if (sheet.form === "trap_check")
    return trapCatch(sheet.values, counts, picked(batches), clips(season, species));
  const first = ledger.cached("season", `first ascents/${species}`, () => newToTheirWeir(season, species));
  const known = ledger.live(seenAgainKey(sheet.id, species));
  const fish = [
    ...batches.filter((batch) => !wasHandledBefore(batch)),
    ...known.map(({ id, values: { maturity, fate, count } }) => ({
      maturity,
      fate,
      count,
      again: !first.has(id),
    })),
  ];
  const { counted, estimated, others } = weirDay(sheet.values, counts, picked(fish));
  return { ...others, passed_up: counted === null ? estimated : counted + (estimated ?? 0) };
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
