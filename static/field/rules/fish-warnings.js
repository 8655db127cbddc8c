/** What the season already knows about a fish in hand, and what its protocol asks. */

import { hasLostItsTag, TAG_FIELDS, wasHandledBefore } from "../counting/linking.js";
import { isYoung } from "../counting/stages.js";
import { tagKey } from "../counting/tags.js";
import { headerId, scaleKey } from "../data/indexes.js";
import { shortDate } from "./calendar.js";
import { placeText, valueText } from "./describe.js";
import { coloursOf, handlingOf, linesWith, storyOf } from "./handlings.js";
import { markOn, periodsText } from "./punches.js";
import { completions, lotOf } from "./tags.js";

/** @import { Line, Story } from "../counting/linking.js" */
/** @import { Notice, Values } from "../data/types.js" */
/** @import { Season } from "./season.js" */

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
  const line = handlingOf(season, fish, id);
  const story = storyOf(season, line);
  return [
    ...(story ? givenTagNotices(season, line, story) : []),
    ...(story?.sightings.includes(line) ? recaptureNotices(season, line, story) : []),
    ...unlinkedNotices(season, fish),
    ...secondTagNotices(season, fish, id),
    ...markNotices(season, fish, line.date),
    ...sampleNotices(season, fish, id),
    ...protocolNotices(season, fish, id),
  ];
}

/** @param {Season} season @param {Values} fish @returns {number[]} */
export function usualLengths(season, fish) {
  if (isYoung(fish.maturity, Boolean(fish.trap_check))) return JUVENILE_LENGTHS;
  return season.code("species", fish.species)?.details.usual_length ?? season.field("fish", "length").usual;
}

/** @param {Season} season @param {Line} line */
function whenAndWhere(season, line) {
  const header = season.ledger.get(headerId(season.forms.fish, line) ?? "");
  return header?.values.date
    ? `${shortDate(header.values.date)} at ${placeText(season, header)}`
    : "an unknown day";
}

/** @param {Season} season @param {string} name @param {string} typed */
function completionFix(season, name, typed) {
  const tags = completions(season, typed);
  const tag = tags.find((candidate) => linesWith(season, candidate).length) ?? tags[0];
  return tag ? { label: `Use ${tag}`, values: { [name]: tag } } : undefined;
}

/** @param {Season} season @param {Line} fish @param {Story} story @returns {Generator<Notice>} */
function* givenTagNotices(season, fish, story) {
  for (const name of TAG_FIELDS) {
    const tag = fish[name];
    const taggings = story.taggings.get(tagKey(tag));
    if (!taggings?.includes(fish)) continue;
    const other = taggings.find((line) => line !== fish);
    if (other) {
      const fix =
        name === "tag" ? { label: "It is a recapture", values: { recaptured: true, tag } } : undefined;
      yield { level: "warning", text: `Tag ${tag} was already given, ${whenAndWhere(season, other)}.`, fix };
    } else if (season.setup.tag_lots.length && !lotOf(season, tag)) {
      const fix = completionFix(season, name, tag);
      yield { level: "warning", text: `Tag ${tag} is in none of this season's lots.`, fix };
    }
  }
}

/** What keeps a line from being linked to its fish. @param {Season} season @param {Values} fish @returns {Generator<Notice>} */
function* unlinkedNotices(season, fish) {
  if (fish.count > 1 && (fish.tag || fish.new_tag)) {
    yield { level: "warning", text: "A tag belongs to one fish, but this line is a batch." };
  }
  const lacksTag = fish.recaptured && !fish.repeat && !tagKey(fish.tag) && !hasLostItsTag(fish);
  if (lacksTag && fish.marks_seen && season.setup.tag_lots.length) {
    const fix = { label: "It lost its tag", values: { tag_lost: true } };
    yield { level: "warning", text: "Marked, but no tag is typed.", fix };
  }
}

/** Tag loss is estimated from the fish that come back with one tag of two. @param {Season} season @param {Values} fish @param {string} [id] @returns {Generator<Notice>} */
function* secondTagNotices(season, fish, id) {
  const [key, second] = [tagKey(fish.tag), tagKey(fish.second_tag)];
  if (second && second === key) {
    yield { level: "warning", text: "The second tag is the same as the first." };
    return;
  }
  if (!key || !wasHandledBefore(fish)) return;
  const tagging = linesWith(season, fish.tag).find(
    ({ id: other, values }) =>
      other !== id &&
      !wasHandledBefore(values) &&
      tagKey(values.second_tag) &&
      (!fish.tag_colour || !values.tag_colour || fish.tag_colour === values.tag_colour),
  )?.values;
  const other = tagging && (tagKey(tagging.tag) === key ? tagging.second_tag : tagging.tag);
  if (!other || tagKey(other) === second) return;
  const fix = { label: `${other} is on too`, values: { second_tag: other } };
  yield second
    ? { level: "warning", text: `Its other tag was ${other}. Read it again.`, fix }
    : { level: "warning", text: `It was given two tags. As it stands, ${other} counts as lost.`, fix };
}

/** Lots of different colours may share a number. @param {Season} season @param {string} tag @returns {Notice[]} */
function colourChoices(season, tag) {
  return coloursOf(season, tag)
    .sort()
    .map((colour) => {
      const name = season.codeLabel("tag_colour", colour).toLowerCase();
      const fix = { label: `It is ${name}`, values: { tag_colour: colour } };
      return { level: "warning", text: `Which colour? There is a ${name} tag ${tag}.`, fix };
    });
}

/** @param {Season} season @param {Line} fish @param {Story} story @returns {Generator<Notice>} */
function* recaptureNotices(season, fish, story) {
  const choices = fish.tag_colour ? [] : colourChoices(season, fish.tag);
  if (choices.length > 1) return yield* choices;
  const history = story.handlings.filter((line) => line !== fish);
  // After a retagging, the fish's first tag is not the one in hand.
  const [firstKey, [then] = []] = [...story.taggings].find(([, [line]]) => line !== fish) ?? [];
  if (!then || !story.taggings.has(tagKey(fish.tag))) {
    const text = `Tag ${fish.tag} is unknown to this tablet. Read it again.`;
    yield { level: "warning", text, fix: completionFix(season, "tag", fish.tag) };
    return;
  }
  const said = (/** @type {string} */ name) => valueText(season, season.field("fish", name), then[name]);
  const firstTag = tagKey(then.tag) === firstKey ? then.tag : then.new_tag;
  const tagged = `Tagged ${whenAndWhere(season, then)}${firstKey === tagKey(fish.tag) ? "" : ` as ${firstTag}`}`;
  const last = history.filter((line) => line !== then).at(-1);
  const facts = ["sex", "length"].filter((name) => then[name]).map(said);
  const seen = last ? ` Last seen ${whenAndWhere(season, last)}.` : "";
  yield { level: "info", text: `${[tagged, ...facts].join(" · ")}.${seen}` };

  for (const name of ["species", "sex"]) {
    if (fish[name] && then[name] && fish[name] !== then[name]) {
      yield { level: "warning", text: `The ${name} was ${said(name).toLowerCase()} at tagging. Look again.` };
    }
  }
  if (fish.length && then.length && Math.abs(fish.length / then.length - 1) > REMEASURE_TOLERANCE) {
    yield { level: "warning", text: `The length was ${said("length")} at tagging. Measure again.` };
  }
  const scheduled = then.weir_day ? markOn(season, then.date) : null;
  const mark = wasHandledBefore(then) ? null : (then.mark_given ?? scheduled);
  if (mark && fish.marks_seen && !fish.marks_seen.includes(mark)) {
    const expected = season.codeLabel("mark", mark).toLowerCase();
    yield { level: "warning", text: `The punch disagrees with the tag, which went with: ${expected}.` };
  }
  const death = history.find(({ fate }) => fate !== "released");
  if (death && !fish.id)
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
  const [low, high] = usualLengths(season, fish);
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
  if (fish.adipose_clipped && !wasHandledBefore(fish) && !fish.trap_check) {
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
