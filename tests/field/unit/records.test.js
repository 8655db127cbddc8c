import assert from "node:assert/strict";
import { test } from "node:test";
import { addDays, localMoment, roughSpan } from "../../../static/field/rules/calendar.js";
import { lineText, newestFirst } from "../../../static/field/rules/describe.js";
import { markOn, periodsText } from "../../../static/field/rules/punches.js";
import { concealed, parseValues } from "../../../static/field/rules/values.js";
import { openSeason } from "./season.js";

test("the sampling day turns at the cut-over hour, in the project's time zone", () => {
  const { rules } = openSeason().season;
  // Alaska is eight hours behind in summer.
  const at = (time) => localMoment(rules, Date.parse(`2026-08-01T${time}Z`));
  assert.deepEqual(at("11:59"), { date: "2026-07-31", time: "03:59" });
  assert.deepEqual(at("12:00"), { date: "2026-08-01", time: "04:00" });
});

test("days are added across a leap day, and spans are rounded", () => {
  assert.equal(addDays("2028-02-28", 2), "2028-03-01");
  assert.deepEqual(
    [1, -120, 2880].map((minutes) => roughSpan(minutes * 60_000)),
    ["1 minute", "2 hours", "2 days"],
  );
});

test("the punch schedule is read both ways, with both ends of a period", () => {
  const { season, add } = openSeason();
  add("punch_period", { date: "2026-08-15", end_date: "2026-08-21", mark: "LLOP" });
  add("punch_period", { date: "2026-08-01", end_date: "2026-08-07", mark: "LLOP" });
  assert.deepEqual(
    ["01", "07", "08"].map((day) => markOn(season, `2026-08-${day}`)),
    ["LLOP", "LLOP", null],
  );
  assert.equal(periodsText(season, "LLOP", "2026-08-14"), "Aug 1 to Aug 7");
  assert.equal(periodsText(season, "LLOP", "2026-08-15"), "Aug 1 to Aug 7, or Aug 15 to Aug 21");
});

test("typed text becomes numbers, but a tag and an age stay as written", () => {
  const typed = { species: "coho", length: " 612.5 ", tag: " 007 ", age: "1.10", count: "" };
  const { values, errors } = parseValues(openSeason().season.forms.fish, typed);
  assert.deepEqual(
    [values.length, values.tag, values.age, values.count, errors],
    [612.5, "007", "1.10", 1, []],
  );
});

test("what cannot be stored is an error that names its box", () => {
  const { fish } = openSeason().season.forms;
  for (const [typed, fault] of [
    [{ species: " " }, /^Species is missing/],
    [{ length: "6,1" }, /^Length “6,1” is not a number/],
    [{ count: "1.5" }, /^Count must be a whole number/],
    [{ count: "0" }, /^Count must be from 1 to 1,000/],
    [{ age: "x.x" }, /^Age “x.x” is not an age/],
  ]) {
    assert.match(parseValues(fish, { species: "coho", ...typed }).errors[0].text, fault);
  }
});

test("a scale reading is hidden until there is a second", () => {
  const form = { fields: ["first_age", "second_age"].map((name) => ({ name, blind: true })) };
  const both = { first_age: "1.3", second_age: "1.2" };
  assert.equal(concealed(form, { ...both, second_age: null }).first_age, null);
  assert.deepEqual(concealed(form, both), both);
});

test("a line is described without its blanks and defaults", () => {
  const { season, sheet, inHand } = openSeason();
  const batch = inHand(sheet("weir_day", 1), { count: 30, recaptured: false, repeat: true, sex: "F" });
  assert.equal(lineText(season, "fish", batch), "Coho · Count 30 · Repeat · Female");
});

test("the small hours come after the evening of their sampling day", () => {
  const { season } = openSeason();
  const entries = ["23:00", "02:00", "05:00"].map((time) => ({
    form: "trap_check",
    values: { date: "2026-08-01", time },
  }));
  assert.deepEqual(
    newestFirst(season, entries).map(({ values }) => values.time),
    ["02:00", "23:00", "05:00"],
  );
});
