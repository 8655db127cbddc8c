/** The order of the sheet's rows, renumbering, and whose day a sheet is. */

import assert from "node:assert/strict";
import { test } from "node:test";
import { creation } from "../../../static/field/data/changes.js";
import { basisOf, readCorrection } from "../../../static/field/rules/corrections.js";
import { followingRun, NO_DRAFT } from "../../../static/field/rules/fish-draft.js";
import { renumbering, seriesOf } from "../../../static/field/rules/renumbering.js";
import { isAnotherDays } from "../../../static/field/rules/sheet-day.js";
import { leftOnStray, withoutStray } from "../../../static/field/rules/strays.js";
import { withFullTags } from "../../../static/field/rules/tags.js";
import { GREEN, openSeason, YELLOW } from "./season.js";

/** What the lines become, from the first on. Text stands for a line with that tag. */
function renumbered(lines, typed, { kind = "tag", skipped = [] } = {}) {
  const { season, sheet, fish } = openSeason();
  const day = sheet("weir_day", 1);
  const entries = lines.map((line) => fish(day, typeof line === "string" ? { tag: line } : line));
  const { moves } = renumbering(seriesOf(season)[kind], entries, typed, skipped);
  return entries.map((each) =>
    moves
      .filter(({ entry }) => entry === each)
      .map(({ to }) => to)
      .join("+"),
  );
}

test("a run moves up or down, past fish that are not of it", () => {
  const others = [
    { species: "pink" },
    { tag: "A003", recaptured: true },
    "A500",
    { tag: "A003", tag_colour: "green" },
  ];
  const lines = [{ tag: "A002", tag_colour: "yellow" }, ...others, "a3", { tag_lost: true, new_tag: "A004" }];
  assert.deepEqual(renumbered(lines, { tag: "A003" }), ["A003", "", "", "", "", "A004", "A005"]);
  assert.deepEqual(renumbered(["0100", "0101"], { tag: "0099" }), ["0099", "0100"]);
});

test("a run keeps the gap of a skipped tag, and ends where a tag was read and typed", () => {
  const lines = ["102", "103", "105", "106"];
  assert.deepEqual(renumbered(lines, { tag: "103" }), ["103", "104", "", ""]);
  assert.deepEqual(renumbered(lines, { tag: "103" }, { skipped: ["104"] }), ["103", "104", "106", "107"]);
});

test("a run can begin at a fish that was put right already, or that had no tag", () => {
  assert.deepEqual(renumbered(["103", "103", "104"], {}), ["103", "104", "105"]);
  assert.deepEqual(renumbered([{}, "102", "103"], { tag: "102" }), ["102", "103", "104"]);
  const afterTheLotRanOut = [{}, { species: "pink" }, { fate: "mortality" }, {}, "A900"];
  assert.deepEqual(renumbered(afterTheLotRanOut, { tag: "L001" }), ["L001", "", "", "L002", ""]);
  assert.deepEqual(renumbered(["102", "103"], { tag: "unread" }), ["", ""]);
});

test("second tags move with the first if they share its run, and alone if they have their own", () => {
  const pairs = (...tags) => tags.map(([tag, second_tag]) => ({ tag, second_tag }));
  const shared = pairs(["11", "12"], ["13", "14"]);
  assert.deepEqual(renumbered(shared, { tag: "12" }), ["12+13", "14+15"]);
  assert.deepEqual(renumbered(shared, { second_tag: "13" }), ["13", "14+15"]);
  assert.deepEqual(renumbered(pairs(["11", "B1"], ["12", "B2"]), { second_tag: "B2" }), ["B2", "B3"]);
});

test("scales run on to the next card, and long numbers keep every digit", () => {
  const places = [1, 2].map((scale_number) => ({ scale_card: "C-09", scale_number }));
  assert.deepEqual(renumbered(places, { scale_number: 2 }, { kind: "scale" }), ["C-09-2", "C-10-1"]);
  const vials = ["90071992547409921", "90071992547409922"].map((genetic_vial) => ({ genetic_vial }));
  assert.deepEqual(renumbered(vials, { genetic_vial: "90071992547409922" }, { kind: "vial" }), [
    "90071992547409922",
    "90071992547409923",
  ]);
});

test("the next tag follows a run that it was part of, and no other", () => {
  const { season } = openSeason();
  const next = (draft, from, to) =>
    followingRun(season, { ...NO_DRAFT, lot: "yellow", ...draft }, seriesOf(season).tag, { from, to }, [])
      .tag;
  assert.equal(next({ tag: "A006" }, "A005", "A004"), "A005");
  assert.equal(next({ tag: "A007", skipped: ["A006"] }, "A005", "A006"), "A008");
  assert.equal(next({ tag: "A015" }, "A005", "A006"), "A015");
  assert.equal(next({ tag: "A020" }, "A019", "A020"), "");
});

test("a corrected tag takes its lot's spelling and color", () => {
  const { season, sheet, fish } = openSeason({ lots: [YELLOW, { ...GREEN, first: 21, last: 40 }] });
  const seen = fish(sheet("weir_day", 1), { tag: "A020", tag_colour: "yellow" });
  const read = (tag) => readCorrection(season, { seen, typed: { tag } }).values;
  assert.deepEqual(read("21"), { tag: "A021", tag_colour: "green" });
  assert.deepEqual(read(""), { tag: null, tag_colour: null });
});

test("a condition that is corrected to or from dead takes the fate with it", () => {
  const { season, sheet, fish } = openSeason();
  const fate = (values, condition) =>
    readCorrection(season, { seen: fish(sheet("weir_day", 1), values), typed: { condition } }).values.fate;
  assert.equal(fate({ condition: "BRT" }, "MORT"), "mortality");
  assert.equal(fate({ condition: "MORT", fate: "mortality" }, "BRT"), "released");
  assert.equal(fate({ condition: "BRT", fate: "broodstock" }, "MORT"), undefined);
});

test("an open edit follows the record, unless the same field changed under it", () => {
  const seen = { values: { length: 601, sex: "F" } };
  const latest = { values: { length: 601, sex: "M" } };
  assert.equal(basisOf({ seen, typed: { length: "610" } }, latest), latest);
  assert.equal(basisOf({ seen, typed: { sex: null } }, latest), seen);
});

test("rows keep the order of entry through a correction, a void and a clock that is put back", (context) => {
  const { ledger, sheet, fish, amend } = openSeason();
  const day = sheet("weir_day", 1);
  const lengths = () => ledger.fishOn(day.id).map(({ values }) => values.length);
  const enter = (length) => ledger.apply(creation(ledger.forms.fish, { weir_day: day.id, length }));
  for (const length of [601, 602]) enter(length);
  assert.deepEqual(lengths(), [601, 602]);
  context.mock.method(Date, "now", () => 1000);
  enter(603);
  fish(day, { length: 500 });
  amend(ledger.fishOn(day.id)[1], "update", { length: 611 });
  amend(ledger.fishOn(day.id)[2], "void");
  assert.deepEqual(lengths(), [500, 611, 603]);
  const [first] = ledger.fishOn(day.id);
  assert.deepEqual(ledger.supposing([{ ...first, voided: true }], lengths), [611, 603]);
  assert.deepEqual(lengths(), [500, 611, 603]);
});

test("a sheet is another day's from the cut-over hour, unless its set or the crew's answer is recent", () => {
  const rules = { time_zone: "America/Anchorage", cutover_hour: 4 };
  const at = (time) => Date.parse(`2026-08-21T${time}-08:00`);
  const asks = (time, sheet, keptAt = 0) =>
    isAnotherDays(rules, { date: "2026-08-20", ...sheet }, keptAt, at(time));
  assert.deepEqual([asks("03:59"), asks("04:00")], [false, true]);
  assert.deepEqual([asks("04:30", { time: "03:30" }), asks("07:00", { time: "09:00" })], [false, true]);
  assert.deepEqual([asks("05:00", {}, at("04:10")), asks("08:00", {}, at("04:10"))], [false, true]);
  assert.equal(asks("08:00", { date: "2026-08-22" }), true);
});

test("a stray gives back its tag, punch and scale, and the runs after it close up", () => {
  const { season, ledger, sheet, fish } = openSeason();
  const day = sheet("weir_day", 1);
  const rows = [
    { tag: "A001", mark_given: "LLOP", scale_card: "1", scale_number: 2 },
    { tag: "A009", recaptured: true },
    { tag: "A002", scale_card: "2", scale_number: 1 },
    { tag: "A003" },
    { tag: "A015" },
  ].map((values) => fish(day, values));
  const [stray] = rows;
  const left = (species) => leftOnStray(season, stray.values, { ...stray.values, species });
  assert.deepEqual([left("coho"), left("pink")], ["", "tag A001, mark LLOP, scale 1-2"]);
  for (const change of withoutStray(season, stray, { species: "pink" }, []).changes) ledger.apply(change);
  const column = (name) => rows.map(({ id }) => ledger.get(id).values[name]);
  assert.deepEqual(column("tag"), [null, "A009", "A001", "A002", "A015"]);
  assert.deepEqual(column("scale_card"), [null, null, "1", null, null]);
  assert.deepEqual([column("species")[0], column("mark_given")[0]], ["pink", null]);
});

test("a card is spelled as it is in use, and goes with a scale that is cleared", () => {
  const { season, sheet, fish } = openSeason();
  const seen = fish(sheet("weir_day", 1), { scale_card: "023", scale_number: 1 });
  const card = (scale_card) => withFullTags(season, { scale_card }).scale_card;
  assert.deepEqual(["23", "230"].map(card), ["023", "230"]);
  const { values } = readCorrection(season, { seen, typed: { scale_number: "" } });
  assert.deepEqual(values, { scale_card: null, scale_number: null });
});
