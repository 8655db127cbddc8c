import assert from "node:assert/strict";
import { test } from "node:test";
import { draftAfter, firstDraft, fishValues, withValues } from "../../../static/field/rules/fish-draft.js";
import {
  completions,
  freePosition,
  lotOf,
  nextTag,
  positionAfter,
} from "../../../static/field/rules/tags.js";
import { parseValues } from "../../../static/field/rules/values.js";
import { GREEN, openSeason, YELLOW } from "./season.js";

/** A weir day, and a way to save one fish after another on it. */
function atWork(options) {
  const opened = openSeason(options);
  const { season, add, sheet } = opened;
  add("punch_period", { date: "2026-08-01", end_date: "2026-08-07", mark: "LLOP" });
  const day = sheet("weir_day", 1);
  let draft = firstDraft(season, day);
  function save(typed, ...names) {
    draft = withValues(season, day, draft, typed);
    const { values } = add("fish", parseValues(season.forms.fish, fishValues(season, day, draft)).values);
    draft = draftAfter(season, draft, values);
    return names.map((name) => values[name]);
  }
  return { ...opened, day, save };
}

test("a new fish gets the next tag, its lot's color and the day's punch", () => {
  const { save } = atWork();
  assert.deepEqual(save({}, "tag", "tag_colour", "mark_given"), ["A001", "yellow", "LLOP"]);
  assert.deepEqual(save({}, "tag"), ["A002"]);
});

test("the lot goes on from a tag that was typed in another spelling", () => {
  const { save } = atWork();
  assert.deepEqual(save({ tag: "a-7" }, "tag", "tag_colour"), ["a-7", "yellow"]);
  assert.deepEqual(save({}, "tag"), ["A008"]);
});

test("a repeat takes no tag, punch or scales, and does not carry over", () => {
  const { save } = atWork();
  const names = ["repeat", "tag", "mark_given", "scale_number"];
  assert.deepEqual(save({ scales: true, repeat: true }, ...names), [true, null, null, null]);
  assert.deepEqual(save({}, ...names), [false, "A001", "LLOP", 1]);
});

test("batches, dead fish, other species and untagged fish use up no tag", () => {
  const { save } = atWork();
  for (const typed of [{ count: 5 }, { condition: "MORT" }, { species: "pink" }]) {
    assert.deepEqual(save(typed, "tag"), [null]);
  }
  assert.deepEqual(save({ species: "coho", tag: "NT" }, "tag_colour"), [null]);
  assert.deepEqual(save({}, "tag", "fate"), ["A001", "released"]);
});

test("a lost tag is replaced, whether it is tapped or written", () => {
  const { save } = atWork();
  assert.deepEqual(save({ recaptured: true, tag_lost: true }, "new_tag", "mark_given"), ["A001", null]);
  assert.deepEqual(save({ tag: "tl" }, "new_tag", "mark_given"), ["A002", null]);
  assert.deepEqual(save({ recaptured: true, tag: "a2" }, "tag_colour", "new_tag"), ["yellow", null]);
});

test("the next tag passes those in use, in any spelling, but not another color's", () => {
  const { season, day, fish } = atWork({ lots: [YELLOW, GREEN] });
  for (const tag of ["a1", "A-2", "A004"]) fish(day, { tag, tag_colour: "yellow" });
  assert.equal(nextTag(season, YELLOW), "A005");
  assert.equal(nextTag(season, YELLOW, "A001"), "A005", "A003 is a broken tag");
  assert.equal(nextTag(season, GREEN), "A001");
  assert.equal(nextTag(season, GREEN, "A020", 1), "");
});

test("a lot holds only its own range, and bare digits are offered its prefix", () => {
  const { season } = openSeason({ lots: [YELLOW, GREEN] });
  assert.deepEqual(
    ["a20", "A021", "A0"].map((tag) => lotOf(season, tag)),
    [YELLOW, undefined, undefined],
  );
  assert.equal(lotOf(season, "A1", "green"), GREEN);
  assert.deepEqual(
    ["7", "21", "A7"].map((typed) => completions(season, typed)),
    [["A007"], [], []],
  );
});

test("a full scale card leads to the next, past any place that is taken", () => {
  const { season, day, fish } = atWork();
  const last = { scale_card: "C09", scale_number: 2 };
  assert.deepEqual(positionAfter(season, last), { scale_card: "C10", scale_number: 1 });
  fish(day, last);
  fish(day, { scale_card: "C10", scale_number: 1 });
  assert.deepEqual(freePosition(season, last), { scale_card: "C10", scale_number: 2 });
});
