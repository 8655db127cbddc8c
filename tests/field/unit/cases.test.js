/** The table of cases that the server's rules must also pass. */

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { firstAscents, marksByPlace } from "../../../static/field/counting/ascents.js";
import { stories } from "../../../static/field/counting/linking.js";
import { hasWrongSign } from "../../../static/field/counting/longitudes.js";
import { weirDay } from "../../../static/field/counting/passage.js";
import { frequencyKey, radioKey } from "../../../static/field/counting/radio.js";
import { isYoung, stageOf } from "../../../static/field/counting/stages.js";
import { isLost, numberInLot, tagKey } from "../../../static/field/counting/tags.js";

const { about: _, ...sections } = JSON.parse(
  readFileSync(new URL("../../../weirlog/rules/cases.json", import.meta.url), "utf8"),
);

const numbered = (lines) => lines.map((line, index) => ({ id: index + 1, date: "08-01", ...line }));
const ids = (lines) => lines.map(({ id }) => id);
const isBlank = (value) => typeof value === "object" && !Object.keys(value ?? {}).length;
const withoutBlanks = (found) =>
  Object.fromEntries(Object.entries(found).filter(([, value]) => !isBlank(value)));

const RULES = {
  tag_keys: ({ tags }) => tags.map(tagKey),
  lost_tags: ({ tags }) => tags.map(isLost),
  lots: ({ tags, prefix, digits }) => tags.map((tag) => numberInLot(tag, prefix, digits)),
  frequencies: ({ written }) => written.map(frequencyKey),
  radio_tags({ pairs }) {
    const keys = pairs.map(([frequency, code]) => radioKey({ frequency, code }));
    return keys.map((key) => keys.indexOf(key));
  },
  wrong_signs: ({ longitudes, ...where }) => longitudes.map((each) => hasWrongSign(each, where)),
  stages: ({ codes }) => codes.map(stageOf),
  young: ({ codes, at_trap }) => codes.map((code) => isYoung(code, at_trap)),
  stories({ lines, is_open }) {
    const found = stories(numbered(lines), is_open);
    const taggings = found.flatMap((story) => [...story.taggings]);
    return withoutBlanks({
      fish: found.map(({ handlings }) => ids(handlings)),
      seen: found.flatMap(({ sightings }) => ids(sightings)).sort(),
      duplicates: taggings.filter(([, given]) => given.length > 1).map(([key]) => key),
      lacking_colour: found.flatMap(({ lackingColour }) => ids(lackingColour)),
    });
  },
  first_ascents: ({ lines }) => [...firstAscents(numbered(lines), marksByPlace(lines))].sort(),
  weir_days: ({ sheet = {}, counts = [], fish = [] }) => withoutBlanks(weirDay(sheet, counts, fish)),
};

for (const [section, cases] of Object.entries(sections)) {
  for (const each of cases) {
    test(`${section}: ${each.name}`, () => assert.deepEqual(RULES[section](each), each.expected));
  }
}
