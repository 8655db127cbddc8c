import assert from "node:assert/strict";
import { test } from "node:test";
import { draftNotices } from "../../../static/field/rules/draft-notices.js";
import {
  caughtUp,
  draftAfter,
  firstDraft,
  fishValues,
  withTagSkipped,
  withValues,
} from "../../../static/field/rules/fish-draft.js";
import { boxAfter, isSexKey } from "../../../static/field/rules/next-box.js";
import {
  completions,
  freePosition,
  lotOf,
  nextTag,
  positionAfter,
  withFullTags,
} from "../../../static/field/rules/tags.js";
import { parseValues } from "../../../static/field/rules/values.js";
import { GREEN, openSeason, YELLOW } from "./season.js";

/** A weir day, and a way to save one fish after another on it. */
function atWork(options) {
  const opened = openSeason(options);
  const { season, add, sheet } = opened;
  add("punch_period", { date: "2026-08-01", end_date: "2026-08-07", mark: "LLOP" });
  const day = options?.stage ? sheet("capture_event", 1, { stage: options.stage }) : sheet("weir_day", 1);
  let draft = firstDraft(season, day);
  function save(typed, ...names) {
    draft = withValues(season, day, draft, typed);
    const { id, values } = add("fish", parseValues(season.forms.fish, fishValues(season, day, draft)).values);
    draft = draftAfter(season, draft, values, id);
    return names.map((name) => values[name]);
  }
  const next = () => {
    draft = caughtUp(season, day, draft);
    return draft;
  };
  return { ...opened, day, save, next, row: (number) => opened.ledger.fishOn(day.id)[number - 1] };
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

test("a stray species is for one fish, unless the crew keeps it", () => {
  const { save } = atWork();
  const names = ["species", "tag", "condition"];
  assert.deepEqual(save({ condition: "BRT" }, ...names), ["coho", "A001", "BRT"]);
  assert.deepEqual(save({ species: "pink", condition: "DRK" }, ...names), ["pink", null, "DRK"]);
  assert.deepEqual(save({}, ...names), ["coho", "A002", "BRT"]);
  save({ species: "pink", standing: "pink" });
  assert.deepEqual(save({}, "species", "tag"), ["pink", null]);
  save({ species: "coho" });
  assert.deepEqual(save({}, "species", "tag"), ["coho", "A004"]);
});

test("second tags come in pairs from the lot, or from a run of their own", () => {
  const { save } = atWork();
  const names = ["tag", "second_tag"];
  assert.deepEqual(save({ twoTags: true }, ...names), ["A001", "A002"]);
  assert.deepEqual(save({ recaptured: true, tag: "A002" }, ...names), ["A002", null]);
  assert.deepEqual(save({ second_tag: "PIT100" }, ...names), ["A003", "PIT100"]);
  assert.deepEqual(save({}, ...names), ["A004", "PIT101"]);
  assert.deepEqual(save({ twoTags: false }, ...names), ["A005", null]);
});

test("a spent lot is never passed over in silence, and one that is new or longer is taken up", () => {
  const { season, day, fish } = atWork({ lots: [] });
  const untagged = firstDraft(season, day);
  season.setup.tag_lots = [{ ...YELLOW, last: 2 }];
  assert.equal(caughtUp(season, day, untagged).tag, "A001");
  fish(day, { tag: "A001" });
  const spent = caughtUp(season, day, withTagSkipped(season, firstDraft(season, day), "A002"));
  const said = (draft) => [...draftNotices(season, day, draft, fishValues(season, day, draft))];
  assert.match(said(spent)[0].text, /used up/);
  assert.deepEqual(said(withValues(season, day, spent, said(spent)[0].fix.values)), []);
  assert.deepEqual(said(withValues(season, day, spent, { recaptured: true })), []);
  season.setup.tag_lots[0].last = 3;
  assert.equal(caughtUp(season, day, spent).tag, "A003");

  const fresh = atWork({ lots: [{ ...YELLOW, last: 1 }] });
  fresh.fish(fresh.sheet("capture_event", 1), { tag: "A001" });
  const draft = firstDraft(fresh.season, fresh.day);
  assert.equal(
    [...draftNotices(fresh.season, fresh.day, draft, fishValues(fresh.season, fresh.day, draft))].length,
    1,
  );
});

test("bare digits are spelled as the lot spells them, but a tag that was seen is not guessed at", () => {
  const plain = { ...GREEN, prefix: "", digits: 4, last: 10 };
  const { season, day, fish } = atWork({ lots: [plain, YELLOW] });
  const full = (values, lot) => withFullTags(season, values, lot).tag;
  assert.deepEqual([full({ tag: "7" }, "green"), full({ tag: "7" }, "yellow")], ["0007", "A007"]);
  assert.deepEqual([full({ tag: "21" }, "yellow"), full({ tag: "NT" }, "yellow")], ["21", "NT"]);
  assert.equal(full({ tag: "15", recaptured: true }, "yellow"), "15");
  fish(day, { tag: "A015" });
  assert.equal(full({ tag: "15", recaptured: true }, "yellow"), "A015");
});

test("after a tap the pad types the length, unless that is whole or a recapture's tag is wanted", () => {
  const { season } = atWork({ protocol: { head_tag_on_adipose_clip: true } });
  const box = (fish, tapped, current) =>
    boxAfter(season, { species: "coho", ...fish, ...tapped }, tapped, current);
  const clip = { adipose_clipped: true };
  assert.deepEqual(
    ["", "61", "612"].map((length) => box({ length }, clip, "length")),
    ["length", "length", "head_tag"],
  );
  assert.equal(box({ length: "612", ...clip }, { sex: "F" }, "head_tag"), "head_tag");
  assert.equal(box({}, { recaptured: true }, "length"), "tag");
  assert.equal(box({ recaptured: true }, { sex: "F" }, "tag"), "tag");
  assert.equal(box({ recaptured: true }, { tag_lost: true }, "tag"), "length");
  assert.equal(box({ recaptured: true, tag: "7" }, { condition: "BRT" }, "tag"), "length");
  assert.equal(box({ scale_card: "4" }, { sex: "M" }, "scale_card"), "length");
});

test("the next tag, vial and scale follow the records when these are mended or voided", () => {
  const { save, next, row, amend } = atWork();
  const offered = () => [next().tag, next().vial, next().position];
  save({ scales: true, vials: true, genetic_vial: "V1" });
  save({ tag: "A004", genetic_vial: "V4", scale_card: "5", scale_number: 1 });
  save({});
  assert.deepEqual(offered(), ["A006", "V6", { scale_card: "6", scale_number: 1 }]);
  amend(row(2), "update", { tag: "A002", genetic_vial: "V2", scale_card: "1", scale_number: 2 });
  amend(row(3), "update", { tag: "A003", genetic_vial: "V3", scale_card: "2", scale_number: 1 });
  assert.deepEqual(offered(), ["A004", "V4", { scale_card: "2", scale_number: 2 }]);
  amend(row(2), "void");
  amend(row(2), "update", { tag: "A002" });
  assert.equal(next().tag, "A003");
  amend(row(2), "void");
  amend(row(1), "void");
  assert.deepEqual(offered(), ["A001", "V1", { scale_card: "1", scale_number: 1 }]);
});

test("a mend brings back no skipped tag, and is followed under a fish in hand", () => {
  const { season, day, save, next, row, amend } = atWork();
  save({});
  save({ tag: "A009" });
  const inHand = withValues(season, day, withTagSkipped(season, next(), "A003"), { sex: "F" });
  amend(row(2), "update", { tag: "A002" });
  assert.equal(caughtUp(season, day, inHand).tag, "A004");
});

test("a typed tag turns no tagging on, and a recapture sheet inherits no lot", () => {
  const { season, day, save, next, sheet } = atWork({ stage: "recovery" });
  save({ tag: "A003" });
  assert.deepEqual(save({}, "tag"), [null]);
  assert.equal(firstDraft(season, day).tag, "");
  assert.deepEqual(save({ lot: "yellow" }, "tag"), ["A004"]);
  const onNextSet = caughtUp(season, sheet("capture_event", 2, { stage: "recovery" }), next());
  assert.deepEqual([onNextSet.lot, onNextSet.tag], ["", ""]);
  assert.equal(caughtUp(season, day, onNextSet).tag, "A005");

  const weir = atWork();
  weir.save({ lot: null, tag: "A003" });
  assert.equal(weir.next().tag, "");
});

test("F or M after a tag is the sex, unless a tag can be spelled so", () => {
  const { season } = openSeason({ lots: [YELLOW, { ...GREEN, prefix: "26F" }] });
  const isSex = (keys) => isSexKey(season, keys.slice(0, -1), keys.at(-1));
  for (const keys of ["52m", "A007F", "m", "26F001f", "26m"]) assert.equal(isSex(keys), true, keys);
  for (const keys of ["a", "52a", "26f", "AM", "3DD.00F"]) assert.equal(isSex(keys), false, keys);
});
