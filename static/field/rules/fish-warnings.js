/** What the season already knows about a fish in hand, and what its protocol asks. */

import { headerId, scaleKey, tagKey } from "../data/indexes.js";
import { shortDate } from "./calendar.js";
import { placeText, valueText } from "./describe.js";
import { markOn, periodsText } from "./punches.js";
import { colourOf, completions, handlings, lotOf, tagGiven } from "./tags.js";

/** @import { Entry, Notice, Values } from "../data/types.js" */
/** @import { Season } from "./season.js" */

const JUVENILE_STAGES = ["smolt", "parr", "fry"];
const JUVENILE_LENGTHS = [20, 300];
// Two people measuring one live fish seldom differ by more.
const REMEASURE_TOLERANCE = 0.1;

/**
 * @param {Season} season
 * @param {Values} fish
 * @param {string} [id]
 * @returns {Notice[]}
 */
export function fishNotices(season, fish, id) {
  const date = season.ledger.get(headerId(season.forms.fish, fish) ?? "")?.values.date ?? season.today;
  return [
    ...givenTagNotices(season, fish, id),
    ...(fish.recaptured ? recaptureNotices(season, fish, id) : []),
    ...markNotices(season, fish, date),
    ...sampleNotices(season, fish, id),
    ...protocolNotices(season, fish, id),
  ];
}

/** @param {Season} season @param {Entry} entry */
function whenAndWhere(season, entry) {
  const header = season.ledger.headerOf(entry);
  return header ? `${shortDate(header.values.date)} at ${placeText(season, header)}` : "an unknown day";
}

/** The handling at which a tag was put on. @param {Season} season @param {string} tag @param {string | null} colour @param {string} [id] */
function tagging(season, tag, colour, id) {
  return handlings(season, tag, colour).find(
    (entry) => entry.id !== id && tagKey(tagGiven(entry.values)) === tagKey(tag),
  );
}

/** @param {Season} season @param {string} name @param {string} typed */
function completionFix(season, name, typed) {
  const tags = completions(season, typed);
  const tag = tags.find((candidate) => handlings(season, candidate).length) ?? tags[0];
  return tag ? { label: `Use ${tag}`, values: { [name]: tag } } : undefined;
}

/** @param {Season} season @param {Values} fish @param {string} [id] @returns {Generator<Notice>} */
function* givenTagNotices(season, fish, id) {
  const tag = tagGiven(fish);
  if (!tag) return;
  const name = fish.recaptured ? "new_tag" : "tag";
  const earlier = tagging(season, tag, fish[`${name}_colour`], id);
  if (earlier) {
    const fix = fish.recaptured
      ? undefined
      : { label: "It is a recapture", values: { recaptured: true, tag } };
    yield { level: "warning", text: `Tag ${tag} was already given, ${whenAndWhere(season, earlier)}.`, fix };
  } else if (season.setup.tag_lots.length && !lotOf(season, tag)) {
    const fix = completionFix(season, name, tag);
    yield { level: "warning", text: `Tag ${tag} is in none of this season's lots.`, fix };
  }
  if (fish.count > 1)
    yield { level: "warning", text: "A tag belongs to one fish, but this line is a batch." };
}

/** Lots of different colours may share a number. @param {Season} season @param {string} tag @returns {Notice[]} */
function colourChoices(season, tag) {
  const colours = new Set(handlings(season, tag).flatMap(({ values }) => colourOf(values, tag) ?? []));
  return [...colours].sort().map((colour) => {
    const name = season.codeLabel("tag_colour", colour).toLowerCase();
    const fix = { label: `It is ${name}`, values: { tag_colour: colour } };
    return { level: "warning", text: `Which colour? There is a ${name} tag ${tag}.`, fix };
  });
}

/** @param {Season} season @param {Values} fish @param {string} [id] @returns {Generator<Notice>} */
function* recaptureNotices(season, fish, id) {
  if (!fish.tag) {
    if (fish.marks_seen && !fish.tag_lost && season.setup.tag_lots.length) {
      const fix = { label: "It lost its tag", values: { tag_lost: true } };
      yield { level: "warning", text: "Marked, but no tag is typed.", fix };
    }
    return;
  }
  const choices = fish.tag_colour ? [] : colourChoices(season, fish.tag);
  if (choices.length > 1) return yield* choices;
  const first = tagging(season, fish.tag, fish.tag_colour, id);
  if (!first) {
    const text = `Tag ${fish.tag} is unknown to this tablet. Read it again.`;
    yield { level: "warning", text, fix: completionFix(season, "tag", fish.tag) };
    return;
  }
  const then = first.values;
  const said = (/** @type {string} */ name) => valueText(season, season.field("fish", name), then[name]);
  const history = handlings(season, fish.tag, fish.tag_colour).filter((entry) => entry.id !== id);
  const last = history.find((entry) => entry !== first);
  const facts = ["sex", "length"].filter((name) => then[name]).map(said);
  const seen = last ? ` Last seen ${whenAndWhere(season, last)}.` : "";
  yield { level: "info", text: `${[`Tagged ${whenAndWhere(season, first)}`, ...facts].join(" · ")}.${seen}` };

  for (const name of ["species", "sex"]) {
    if (fish[name] && then[name] && fish[name] !== then[name]) {
      yield { level: "warning", text: `The ${name} was ${said(name).toLowerCase()} at tagging. Look again.` };
    }
  }
  if (fish.length && then.length && Math.abs(fish.length / then.length - 1) > REMEASURE_TOLERANCE) {
    yield { level: "warning", text: `The length was ${said("length")} at tagging. Measure again.` };
  }
  const scheduled = then.weir_day ? markOn(season, season.ledger.dateOf(first)) : null;
  const mark = then.recaptured ? null : (then.mark_given ?? scheduled);
  if (mark && fish.marks_seen && !fish.marks_seen.includes(mark)) {
    const expected = season.codeLabel("mark", mark).toLowerCase();
    yield { level: "warning", text: `The punch disagrees with the tag, which went with: ${expected}.` };
  }
  const death = history.find((entry) => entry.values.fate !== "released");
  if (death && !id)
    yield { level: "warning", text: `This fish was not released, ${whenAndWhere(season, death)}.` };
}

/** @param {Season} season @param {Values} fish @param {string} date @returns {Generator<Notice>} */
function* markNotices(season, fish, date) {
  for (const mark of fish.marks_seen ?? []) {
    const label = season.codeLabel("mark", mark);
    const periods = periodsText(season, mark, date);
    if (periods) yield { level: "info", text: `${label}: marked ${periods}.` };
    else if (season.code("mark", mark)?.details.kind === "punch") {
      yield { level: "warning", text: `${label}: not on the schedule so far.` };
    }
  }
}

/** @param {Season} season @param {Values} fish @param {string} [id] @returns {Generator<Notice>} */
function* sampleNotices(season, fish, id) {
  const isJuvenile = fish.maturity ? JUVENILE_STAGES.includes(fish.maturity) : fish.trap_check;
  const adult = season.code("species", fish.species)?.details.usual_length;
  const [low, high] = isJuvenile ? JUVENILE_LENGTHS : (adult ?? season.field("fish", "length").usual);
  if (fish.length !== null && (fish.length < low || fish.length > high)) {
    const species = season.codeLabel("species", fish.species);
    yield {
      level: "warning",
      text: `${fish.length} mm is an odd length. ${species}: usually ${low} to ${high}.`,
    };
  }
  const place = fish.scale_card && fish.scale_number && scaleKey(fish.scale_card, fish.scale_number);
  if (place && season.ledger.live(place).some((entry) => entry.id !== id)) {
    yield { level: "warning", text: `Card ${fish.scale_card} already has a fish ${fish.scale_number}.` };
  }
}

/** @param {Season} season @param {Values} fish @param {string} [id] @returns {Generator<Notice>} */
function* protocolNotices(season, fish, id) {
  const { head_tag_on_adipose_clip: takesHeads, broodstock_limit: limit } = season.rules.protocol;
  if (fish.adipose_clipped && !fish.recaptured && !fish.trap_check) {
    if (takesHeads && !fish.head_tag) {
      yield { level: "warning", text: "Adipose clip: take the head, and type its head tag." };
    } else if (!takesHeads && periodsText(season, "AD", season.today)) {
      const fix = { label: "It is a recapture", values: { recaptured: true, marks_seen: ["AD"] } };
      yield { level: "warning", text: "An adipose clip is this study's own mark.", fix };
    }
  }
  if (fish.fate === "broodstock" && limit !== null && !id) {
    const taken = season.total(fish.species, "fate/broodstock") + fish.count;
    yield taken > limit
      ? { level: "warning", text: `This makes ${taken} for broodstock, over the limit of ${limit}.` }
      : { level: "info", text: `This makes ${taken} of ${limit} for broodstock.` };
  }
}
