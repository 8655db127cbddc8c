import assert from "node:assert/strict";
import { test } from "node:test";
import { increment } from "../../../static/field/data/changes.js";
import { tagsOut } from "../../../static/field/rules/radio-tags.js";
import { byDay, byHour, sourcesOf } from "../../../static/field/rules/summary.js";
import { openSeason } from "./season.js";

const UP = { species: "coho", kind: "passed_up" };
const column = (days, species) => days.map(({ daily, cumulative }) => [daily[species], cumulative[species]]);
/** By the hour of the clock. The test season's day turns over at four. */
const busy = ({ hours, rest }) => ({
  ...Object.fromEntries(hours.flatMap((count, place) => (count ? [[(place + 4) % 24, count]] : []))),
  rest,
});

/** A tally line as the server gives it. */
function pulled(sheet, id, values, hours) {
  const line = { weir_day: sheet.id, species: "coho", maturity: null, kind: "passed_up", basis: "counted" };
  return { form: "weir_count", id, version: 1, voided: false, values: { ...line, ...values }, hours };
}

test("a row a day has each species' count and its running total, and tells a zero from no count", () => {
  const { season, sheet, tally, fish } = openSeason();
  const [first, , fourth] = [
    sheet("weir_day", 1),
    sheet("weir_day", 2, { status: "not_counted" }),
    sheet("weir_day", 4),
  ];
  tally(first, 10);
  tally(first, 3, { maturity: "jack" });
  tally(first, 50, { maturity: "smolt" });
  tally(first, 2, { kind: "passed_down" });
  fish(fourth, { species: "chum" });
  tally(sheet("weir_day", 4, { site: "Upper" }), 100);
  tally(sheet("weir_day", 6), 1000);
  const [lower, upper] = sourcesOf(season);
  const days = byDay(season, lower, "passed_up", "2026-08-05");
  assert.deepEqual(column(days, "coho"), [
    [13, 13],
    [null, 13],
    [null, 13],
    [0, 13],
    [null, 13],
  ]);
  assert.deepEqual(column(days, "chum"), [
    [0, 0],
    [null, 0],
    [null, 0],
    [1, 1],
    [null, 1],
  ]);
  assert.deepEqual(column(byDay(season, upper, "passed_up", "2027-08-04"), "coho"), [
    [100, 100],
    [null, 100],
  ]);
});

test("a day's trap checks add up, and a stopped trap has no catch", () => {
  const { season, sheet, tally } = openSeason();
  for (const count of [4, 5]) tally(sheet("trap_check", 1), count);
  sheet("trap_check", 2, { state: "stopped" });
  const days = byDay(season, sourcesOf(season)[0], "unmarked", "2026-08-02");
  assert.deepEqual(column(days, "coho"), [
    [9, 9],
    [null, 9],
  ]);
});

test("the hours have the server's steps, this tablet's, timed lines and sampled fish, and add up to the day", () => {
  const opened = openSeason();
  const { season, ledger, sheet, fish } = opened;
  const day = sheet("weir_day", 1);
  const sampled = [
    fish(day, { time: "09:15" }),
    fish(day, { time: "09:20", fate: "mortality" }),
    fish(day, {}),
  ];
  // Of 30, five were tallied the next noon and ten were typed.
  const hours = { "2026-08-01T08": 12, "2026-08-02T01": 3, "2026-08-02T12": 5 };
  const lines = [
    pulled(day, "taps", { count: 30 }, hours),
    pulled(day, "video", { count: 7, time: "10:00", basis: "estimated" }),
  ];
  ledger.rebase([day, ...sampled, ...lines], {}, []);
  // 17:59 UTC is 09:59 in Alaska's summer.
  const { count: _, ...line } = lines[0].values;
  const step = {
    ...increment(ledger, ledger.forms.weir_count, line, 2),
    recorded_at: "2026-08-01T17:59:59.000Z",
  };
  ledger.apply(step);
  assert.deepEqual(busy(byHour(season, day, UP, [step])), { 8: 12, 9: 3, 10: 7, 1: 3, rest: 16 });
  assert.deepEqual(busy(byHour(season, day, { ...UP, kind: "mortality" }, [step])), { 9: 1, rest: 0 });
});

test("a fish that was tallied in one hour and sampled in the next counts once", () => {
  const opened = openSeason();
  const day = opened.sheet("weir_day", 1, { counts_include_sampled: true });
  const line = pulled(day, "taps", { count: 4 }, { "2026-08-01T08": 4 });
  opened.ledger.rebase([day, opened.fish(day, { time: "09:01" }), line], {}, []);
  assert.deepEqual(busy(byHour(opened.season, day, UP, [])), { 8: 4, rest: 0 });
});

test("the tags still out are those in a fish that day, each once, in the order of the dial", () => {
  const { season, add } = openSeason();
  const tag = (frequency, code, day, more) =>
    add("radio_tag", { frequency, code, date: `2026-08-0${day}`, ...more });
  const out = [
    tag("151.09", "10", 1),
    tag("151.220", "9", 3),
    tag("151.22", "10", 1, { recovered_on: "2026-08-06" }),
  ];
  tag("151.22", "09", 1, { recovered_on: "2026-08-02" });
  tag("150.1", "1", 1, { recovered_on: "2026-08-05" });
  tag("150.2", "1", 1, { fate: "harvested" });
  tag("150.3", "1", 6);
  assert.deepEqual(tagsOut(season, "2026-08-05"), out);
});
