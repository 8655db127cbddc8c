import assert from "node:assert/strict";
import { test } from "node:test";
import { totalsAt } from "../../../static/field/rules/totals.js";
import { openSeason } from "./season.js";

/** The day's total and the season's. */
const totals = (season, sheet, kind = "passed_up", stage = undefined) =>
  Object.values(totalsAt(season, sheet, { species: "coho", kind, stage }));

test("a season's total is of one species at one weir", () => {
  const { season, sheet, tally, fish } = openSeason();
  const [first, second] = [sheet("weir_day", 1), sheet("weir_day", 2)];
  tally(first, 10);
  tally(first, 500, { species: "pink" });
  tally(second, 20, { basis: "estimated" });
  fish(second, { count: 3 });
  tally(sheet("weir_day", 2, { site: "Upper" }), 700);
  assert.deepEqual(totals(season, second), [23, 33]);
});

test("a day that was not counted has no total, and adds nothing", () => {
  const { season, sheet, tally } = openSeason();
  tally(sheet("weir_day", 1), 10);
  assert.deepEqual(totals(season, sheet("weir_day", 2, { status: "not_counted" })), [null, 10]);
});

test("kelts and smolts are added up apart from the run", () => {
  const { season, sheet, tally, fish } = openSeason();
  const day = sheet("weir_day", 1);
  tally(day, 10);
  tally(day, 500, { maturity: "smolt" });
  tally(day, 20, { maturity: "kelt", kind: "passed_down" });
  fish(day, { maturity: "parr", count: 2 });
  assert.deepEqual(totals(season, day), [10, 10]);
  assert.deepEqual(totals(season, day, "passed_up", "juvenile"), [502, 502]);
  assert.deepEqual(totals(season, day, "passed_down"), [0, 0]);
  assert.deepEqual(totals(season, day, "passed_down", "kelt"), [20, 20]);
});

test("a total that has been shown follows every later change", () => {
  const { season, ledger, sheet, tally, fish, amend } = openSeason();
  const day = sheet("weir_day", 1);
  let batch;
  for (const [change, expected] of [
    [() => tally(day, 10), 10],
    [() => tally(day, -1), 9],
    [() => (batch = fish(day, { count: 4 })), 13],
    [() => amend(batch, "update", { maturity: "kelt" }), 9],
    [() => amend(batch, "update", { maturity: "jack" }), 13],
    [() => amend(batch, "void"), 9],
    [() => amend(batch, "restore"), 13],
    [() => amend(day, "update", { counts_include_sampled: true }), 9],
    [() => ledger.rebase([day], {}, []), 0],
  ]) {
    change();
    assert.deepEqual(totals(season, day), [expected, expected], String(change));
  }
});

test("a recapture joins the total when its tagging below the weir arrives", () => {
  const { season, sheet, fish } = openSeason();
  const [second, third] = [sheet("weir_day", 2), sheet("weir_day", 3)];
  fish(second, { tag: "A001" });
  fish(second, { tag: "a2", new_tag: "A003", recaptured: true });
  fish(third, { tag: "A-3", recaptured: true });
  assert.deepEqual(totals(season, second), [1, 1]);
  fish(sheet("capture_event", 1, { stage: "marking" }), { tag: "A002" });
  assert.deepEqual(totals(season, second), [2, 2]);
  assert.deepEqual(totals(season, third), [0, 2]);
});

test("a tally reads no fish but its own sheet's recaptures", (t) => {
  const { season, ledger, sheet, tally, fish } = openSeason();
  const [seine, earlier, day] = [sheet("capture_event", 1), sheet("weir_day", 1), sheet("weir_day", 2)];
  for (let tag = 1; tag <= 50; tag++) {
    fish(seine, { tag: `${tag}` });
    fish(earlier, { tag: `${tag}`, recaptured: true });
    fish(day, { tag: `B${tag}` });
  }
  assert.deepEqual(totals(season, day), [50, 100]);
  const filed = t.mock.method(ledger, "filed");
  tally(day, 1);
  assert.deepEqual(totals(season, day), [51, 101]);
  assert.equal(
    filed.mock.calls.flatMap(({ result }) => result).filter(({ form }) => form === "fish").length,
    0,
  );
});

test("a trap's day is all its checks, without adults or repeats", () => {
  const { season, sheet, tally, fish } = openSeason();
  const [morning, evening] = [
    sheet("trap_check", 1),
    sheet("trap_check", 1, { counts_include_sampled: true }),
  ];
  tally(morning, 100);
  tally(morning, 2, { kind: "dead" });
  tally(morning, 7, { maturity: "adult" });
  fish(morning, { count: 10, maturity: "smolt" });
  fish(morning, { fate: "mortality" });
  fish(morning, { count: 30, repeat: true });
  tally(evening, 3);
  fish(evening, { count: 5 });
  assert.deepEqual(totals(season, evening, "unmarked"), [118, 118]);
  assert.deepEqual(totals(season, evening, "dead"), [3, 3]);
  assert.deepEqual(totals(season, evening, "unmarked", "adult"), [7, 7]);
});

test("at a trap, a release's clip tells a recapture, and an adipose clip a wire tag", () => {
  const { season, add, sheet, tally, fish } = openSeason();
  const check = sheet("trap_check", 1);
  add("efficiency_release", { mark: "UC", released: 200 });
  tally(check, 4, { kind: "recaptured" });
  fish(check, { marks_seen: ["UC"] });
  fish(check, { marks_seen: ["UC"], recaptured: false });
  fish(check, { count: 6, mark_given: "AD" });
  const days = ["recaptured", "unmarked", "wire_tagged"].map((kind) => totals(season, check, kind)[0]);
  assert.deepEqual(days, [5, 7, 6]);
});

test("a tally stays apart from a line split by sex, and the day's total adds both", () => {
  const { season, ledger, add, sheet, tally } = openSeason();
  const day = sheet("weir_day", 1);
  const females = add("weir_count", { weir_day: day.id, sex: "F", count: 30 });
  tally(day, 1);
  tally(day, 2);
  assert.equal(ledger.get(females.id).values.count, 30);
  assert.deepEqual(totals(season, day), [33, 33]);
});

test("the running sums follow a correction", () => {
  const { season, ledger, sheet, fish, amend } = openSeason();
  const day = sheet("weir_day", 1);
  amend(fish(day, { length: 600, scale_card: "1" }), "update", { length: 610 });
  fish(sheet("capture_event", 1), { count: 4 });
  assert.deepEqual(
    [600, 610].map((length) => ledger.sum(day.id, "coho", `length/${length}`)),
    [0, 1],
  );
  assert.deepEqual([season.total("coho", "fish"), season.total("coho", "scales")], [5, 1]);
});
