import assert from "node:assert/strict";
import { test } from "node:test";
import { defaultsOf } from "../../../static/field/data/ledger.js";
import { clockNotices, dateNotices, noticesFor } from "../../../static/field/rules/warnings.js";
import { GREEN, openSeason, YELLOW } from "./season.js";

const texts = (notices) => notices.map(({ text }) => text);
const TAGGED = "Tagged Aug 1 at Lower · Female · 600 mm.";

/** A007 was tagged on August 1, and a fish is in hand on the 3rd. */
function withOneTagged(options) {
  const opened = openSeason(options);
  const { season, sheet, fish, inHand } = opened;
  const weir = sheet("weir_day", 1);
  const tagging = fish(weir, {
    tag: "A007",
    tag_colour: "yellow",
    sex: "F",
    length: 600,
    mark_given: "LLOP",
  });
  const seine = sheet("capture_event", 3, { site: "Upper", stage: "recovery" });
  const notices = (values) =>
    noticesFor(season, season.forms.fish, inHand(seine, { recaptured: false, ...values }));
  return { ...opened, weir, tagging, notices, said: (values) => texts(notices(values)) };
}

test("any spelling finds a tag, as a recapture and as a duplicate", () => {
  const { said } = withOneTagged();
  for (const tag of ["A007", "a007", "A-7"]) {
    assert.deepEqual(said({ tag, recaptured: true }), [TAGGED]);
    assert.deepEqual(said({ tag }), [`Tag ${tag} was already given, Aug 1 at Lower.`]);
  }
});

test("digits without the lot's prefix are offered the tag", () => {
  const [{ text, fix }] = withOneTagged().notices({ tag: "7", recaptured: true });
  assert.equal(text, "Tag 7 is unknown to this tablet. Read it again.");
  assert.deepEqual(fix.values, { tag: "A007" });
});

test("a repeat is no duplicate, and makes none of the tagging", () => {
  const { season, weir, tagging, fish, said } = withOneTagged();
  assert.deepEqual(said({ tag: "A007", repeat: true }), [TAGGED]);
  fish(weir, { tag: "A007", recaptured: false, repeat: true });
  assert.deepEqual(noticesFor(season, season.forms.fish, tagging.values, tagging.id), []);
});

test("a history follows a retagging", () => {
  const { sheet, fish, said } = withOneTagged();
  fish(sheet("capture_event", 2, { site: "Upper" }), { tag: "a7", new_tag: "A008", recaptured: true });
  assert.deepEqual(said({ tag: "A8", recaptured: true, sex: "M" }), [
    "Tagged Aug 1 at Lower as A007 · Female · 600 mm. Last seen Aug 2 at Upper.",
    "The sex was female at tagging. Look again.",
  ]);
});

test("a replacement tag can be a duplicate, or outside the lots", () => {
  const { said } = withOneTagged();
  assert.deepEqual(said({ tag: "TL", new_tag: "a7" }), ["Tag a7 was already given, Aug 1 at Lower."]);
  assert.deepEqual(said({ tag: "TL", new_tag: "B1" }), ["Tag B1 is in none of this season's lots."]);
});

test("words for no tag are neither duplicates nor unknown", () => {
  const { weir, fish, said } = withOneTagged();
  fish(weir, { tag: "NT" });
  assert.deepEqual(said({ tag: "NT" }), []);
  assert.deepEqual(said({ tag: "lost", recaptured: true, marks_seen: ["LLOP"] }), []);
  assert.deepEqual(said({ tag: "NT", recaptured: true, marks_seen: ["LLOP"] }), [
    "Marked, but no tag is typed.",
  ]);
});

test("a number may be given again in another color, and then needs its color", () => {
  const { weir, fish, said, notices } = withOneTagged({ lots: [YELLOW, GREEN] });
  assert.deepEqual(said({ tag: "A007", tag_colour: "green" }), []);
  fish(weir, { tag: "A007", tag_colour: "green" });
  const offered = notices({ tag: "a7", recaptured: true }).map(({ fix }) => fix.values.tag_colour);
  assert.deepEqual(offered, ["green", "yellow"]);
  assert.deepEqual(said({ tag: "a7", tag_colour: "yellow", recaptured: true }), [TAGGED]);
});

test("a voided tagging frees its tag", () => {
  const { tagging, amend, said } = withOneTagged();
  amend(tagging, "void");
  assert.deepEqual(said({ tag: "A007" }), []);
});

test("a recapture is doubted for a tenth more length, another punch or an earlier death", () => {
  const { weir, fish, said } = withOneTagged();
  const doubts = (values) => said({ tag: "A007", recaptured: true, ...values }).slice(1);
  assert.deepEqual(doubts({ length: 655, marks_seen: ["LLOP"] }), []);
  assert.deepEqual(doubts({ length: 665 }), ["The length was 600 mm at tagging. Measure again."]);
  assert.match(doubts({ marks_seen: ["RLOP"] })[0], /punch disagrees/);
  fish(weir, { tag: "A007", recaptured: true, fate: "mortality" });
  assert.deepEqual(doubts({}), ["This fish was not released, Aug 1 at Lower."]);
});

test("a length is judged by the life stage, even a project's own", () => {
  const { said } = withOneTagged();
  assert.deepEqual(said({ length: 90, maturity: "silvery parr" }), []);
  assert.deepEqual(said({ length: 90 }), ["90 mm is an odd length. Coho: usually 300 to 800."]);
});

test("broodstock is counted against its limit", () => {
  const { weir, fish, said } = withOneTagged({ protocol: { broodstock_limit: 3 } });
  fish(weir, { count: 2, fate: "broodstock" });
  assert.deepEqual(said({ fate: "broodstock" }), ["This makes 3 of 3 for broodstock."]);
  assert.deepEqual(said({ fate: "broodstock", count: 2 }), [
    "This makes 4 for broodstock, over the limit of 3.",
  ]);
});

test("other forms are doubted for odd values, crossed dates and a radio tag still out", () => {
  const { season, add } = openSeason();
  const said = (name, values) =>
    texts(noticesFor(season, season.forms[name], { ...defaultsOf(season.forms[name]), ...values }));
  assert.deepEqual(said("efficiency_release", { released: 5001 }), ["Released is usually 1 to 5,000."]);
  assert.deepEqual(said("punch_period", { date: "2026-08-02", end_date: "2026-08-01" }), [
    "Date is beyond end date.",
  ]);
  add("radio_tag", { frequency: "150.1", date: "2026-08-01", recovered_on: "2026-08-05" });
  assert.match(said("radio_tag", { frequency: "150.1", date: "2026-08-04" })[0], /still in another fish/);
  assert.deepEqual(said("radio_tag", { frequency: "150.1", date: "2026-08-05" }), []);
});

test("a sheet's date is doubted when it is not today, or the clock is wrong", (t) => {
  t.mock.method(Date, "now", () => Date.parse("2026-08-02T20:00Z"));
  const { season } = openSeason();
  assert.deepEqual(dateNotices(season, "weir_day", "2026-08-02"), []);
  assert.deepEqual(texts(dateNotices(season, "weir_day", "2026-08-01")), [
    "This is for Aug 1, but today is Aug 2.",
  ]);
  const aDayFast = openSeason({ settings: { clock_error: 24 * 3_600_000 } }).season;
  assert.deepEqual(clockNotices(aDayFast)[0].fix.values, { date: "2026-08-01" });
});
