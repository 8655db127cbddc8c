/** A small season in memory: the app's own ledger, with the parts of the forms that its rules read. */

import { amendment, creation, increment } from "../../../static/field/data/changes.js";
import { defaultsOf, Ledger } from "../../../static/field/data/ledger.js";
import { Season } from "../../../static/field/rules/season.js";

const field = (name, kind = "text", more = {}) => ({
  ...{ name, kind, label: name[0].toUpperCase() + name.slice(1).replaceAll("_", " ") },
  ...{ default: null, unit: "", max_length: 20, ...more },
});
const several = (kind, names, more) => names.split(" ").map((name) => field(name, kind, more));
const code = (name, list = name) => field(name, "code", { code_list: list });
const choice = (name, first) => field(name, "choice", { default: first, choices: {} });
const form = (name, fields, more) => ({ name, label: name, fields, parents: [], shared_by: [], ...more });
const SHEET = [field("date", "date"), field("site", "site"), field("counts_include_sampled", "boolean")];
const TALLY = [code("species"), code("maturity"), field("count", "integer")];
const SHEETS = ["weir_day", "capture_event", "trap_check"];

const FORMS = [
  form("weir_day", [...SHEET, choice("status", "counted")], { shared_by: ["site", "date"] }),
  form("capture_event", [...SHEET, choice("stage", null), code("gear"), field("set_number", "integer")]),
  form("trap_check", [...SHEET, choice("state", "fishing")]),
  form(
    "weir_count",
    [
      field("weir_day", "record"),
      ...TALLY,
      choice("kind", "passed_up"),
      choice("basis", "counted"),
      field("sex"),
    ],
    {
      ...{ parents: ["weir_day"], tally: "count" },
      shared_by: ["weir_day", "species", "maturity", "kind", "basis"],
      split_by: ["sex"],
    },
  ),
  form("trap_catch", [field("trap_check", "record"), ...TALLY, choice("kind", "unmarked")], {
    ...{ parents: ["trap_check"], tally: "count" },
    shared_by: ["trap_check", "species", "maturity", "kind"],
  }),
  form("efficiency_release", [
    code("species"),
    code("mark"),
    field("released", "integer", { usual: [1, 5000] }),
  ]),
  form("punch_period", [...several("date", "date end_date"), code("mark")]),
  form("radio_tag", [...several("date", "date recovered_on"), ...several("text", "frequency code fate")]),
  form(
    "fish",
    [
      ...several("record", SHEETS.join(" ")),
      field("species", "code", { code_list: "species", required: true }),
      field("count", "integer", { default: 1, limits: [1, 1000] }),
      ...several("boolean", "recaptured adipose_clipped"),
      ...several("boolean", "tag_lost repeat", { default: false }),
      ...several("text", "tag second_tag new_tag scale_card head_tag genetic_vial time"),
      ...several("code", "tag_colour new_tag_colour", { code_list: "tag_colour" }),
      ...[code("mark_given", "mark"), field("marks_seen", "codes"), code("maturity"), code("condition")],
      field("sex", "choice", { choices: { F: "Female", M: "Male" } }),
      field("length", "decimal", { unit: "mm", usual: [20, 1400] }),
      ...[field("scale_number", "integer"), field("age", "age"), choice("fate", "released")],
    ],
    { parents: SHEETS },
  ),
];

export const YELLOW = { id: "yellow", prefix: "A", digits: 3, first: 1, last: 20, colour: "yellow" };
export const GREEN = { ...YELLOW, id: "green", colour: "green" };

export function openSeason({ lots = [YELLOW], protocol = {}, settings = {} } = {}) {
  const setup = {
    season: {
      ...{ year: 2026, kind: "two_event", species: "coho", time_zone: "America/Anchorage", cutover_hour: 4 },
      counted_species: [],
      protocol: { tags_at_weir: true, scales_per_card: 2, broodstock_limit: null, ...protocol },
    },
    forms: FORMS,
    sites: ["Lower", "Upper"].map((name) => ({ id: name, name })),
    codes: { species: [{ code: "coho", label: "Coho", details: { usual_length: [300, 800] } }] },
    tag_lots: lots,
  };
  const ledger = new Ledger(FORMS);
  const season = new Season({ setup, ledger, settings: new Map(Object.entries(settings)) });
  let made = 0;

  function add(name, values) {
    const record = String(++made).padStart(6, "0");
    ledger.apply({ ...creation(ledger.forms[name], { species: "coho", ...values }), record });
    return ledger.get(record);
  }
  const on = (sheet, values) => ({ [sheet.form]: sheet.id, species: "coho", ...values });
  return {
    season,
    ledger,
    add,
    sheet: (name, day, values) => add(name, { date: `2026-08-0${day}`, site: "Lower", ...values }),
    fish: (sheet, values) => add("fish", on(sheet, values)),
    inHand: (sheet, values) => ({ ...defaultsOf(ledger.forms.fish), ...on(sheet, values) }),
    amend: (entry, action, values) => ledger.apply(amendment(entry, action, values)),
    tally(sheet, step, values) {
      const counts = ledger.forms[sheet.form === "weir_day" ? "weir_count" : "trap_catch"];
      const { count: _, ...line } = { ...defaultsOf(counts), ...on(sheet, values) };
      ledger.apply(increment(ledger, counts, line, step));
    },
  };
}
