/**
 * Reads a JSON list of seasons, each `{setup, records}`, from standard input. For each it prints what the
 * Counts screen gives as every weir day's total of the study species passing up, or null for no count.
 */

import { readFileSync } from "node:fs";
import { Ledger } from "../../static/field/data/ledger.js";
import { Season } from "../../static/field/rules/season.js";
import { totalsAt } from "../../static/field/rules/totals.js";

function dayTotals({ setup, records }) {
  const ledger = new Ledger(setup.forms);
  ledger.rebase(records, {}, []);
  const season = new Season({ setup, ledger });
  const sought = { species: setup.season.species, kind: "passed_up" };
  return Object.fromEntries(
    ledger.live("form/weir_day").map((sheet) => [sheet.id, totalsAt(season, sheet, sought).day]),
  );
}

console.log(JSON.stringify(JSON.parse(readFileSync(0, "utf8")).map(dayTotals)));
