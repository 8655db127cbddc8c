/** Link handlings into fish, by either of their tags and through any retagging. The twin of `weirlog/rules/linking.py`. */

import { isLost, tagKey } from "./tags.js";

/** A fish line, with its `id` and its sheet's `date`, `stage` and `weir`. @typedef {Record<string, any>} Line */

/**
 * The handlings of one tag, and of the tags that replaced it.
 * @typedef {object} Story
 * @property {Line[]} handlings
 * @property {Map<string, Line[]>} taggings By tag key, those that put it on. More than one is a duplicate.
 * @property {Line[]} sightings
 * @property {Line[]} lackingColour
 */

export const TAG_FIELDS = ["tag", "second_tag", "new_tag"];

/** A second tag has the color of the first. @param {Line} line @param {string} name One of `TAG_FIELDS`. */
export const colourOf = (line, name) => line[name === "new_tag" ? "new_tag_colour" : "tag_colour"];

/** @param {Line} line */
export const hasLostItsTag = (line) => Boolean(line.tag_lost) || isLost(line.tag);

/** @param {Line} line */
export const wasHandledBefore = (line) => Boolean(line.recaptured || line.repeat) || hasLostItsTag(line);

/** The colours of each tag key, in the order in which they were handled. @param {Line[]} lines */
export function coloursByTag(lines) {
  /** @type {Map<string, Set<string>>} */
  const colours = new Map();
  for (const line of lines) {
    for (const name of TAG_FIELDS) {
      const [key, colour] = [tagKey(line[name]), colourOf(line, name)];
      if (key && colour) colours.set(key, (colours.get(key) ?? new Set()).add(colour));
    }
  }
  return colours;
}

/** For each line, one name for its fish, which is blank where no tag tells. @param {Line[]} lines In the order handled. */
function linksOf(lines) {
  const colours = coloursByTag(lines);
  /** @type {Map<string, string>} */
  const replaces = new Map();
  /** @param {string} name @returns {string} */
  const firstTag = (name) => (replaces.has(name) ? firstTag(replaces.get(name) ?? "") : name);
  /** @param {string} tag @param {string} other */
  const join = (tag, other) => {
    if (tag && other && firstTag(tag) !== firstTag(other)) replaces.set(firstTag(other), firstTag(tag));
  };
  const known = new Set();
  const links = lines.map((line) => {
    let needsColour = false;
    const [tag, secondTag, newTag] = TAG_FIELDS.map((name) => {
      const [key, colour] = [tagKey(line[name]), colourOf(line, name)];
      const [first, second] = colours.get(key) ?? [];
      needsColour ||= Boolean(second && !colour);
      // Several fish cannot share a tag, so a batch has no name.
      return (line.count ?? 1) !== 1 ? "" : second ? `${colour || first} ${key}` : key;
    });
    // Two tags of different fish on one line are a misreading, which must not make those fish one.
    if (!(known.has(tag) && known.has(secondTag))) join(tag, secondTag);
    join(tag || secondTag, newTag);
    known.add(tag).add(secondTag).add(newTag);
    return { name: tag || secondTag || newTag, needsColour };
  });
  return links.map(({ name, needsColour }) => ({ fish: firstTag(name), needsColour }));
}

/** Tablets sync in any order, so within a visit the order is tagging, retagging, repeats, death. @param {Line} line */
function handlingOrder(line) {
  const isDead = (line.fate ?? "released") !== "released";
  const later = [isDead, wasHandledBefore(line), line.stage === "recovery", line.repeat, !line.new_tag];
  return line.date + later.map((sign) => (sign ? 1 : 0)).join("");
}

/**
 * Lines with no tag are in none.
 * @param {Line[]} lines
 * @param {boolean} [isOpen] Whether every visit both tags and inspects.
 */
export function stories(lines, isOpen = false) {
  const ranked = lines.map((line) => ({ line, rank: handlingOrder(line) }));
  ranked.sort((one, other) => Number(one.rank > other.rank) - Number(one.rank < other.rank));
  /** @type {Map<string, Story>} */
  const found = new Map();
  for (const [index, { fish, needsColour }] of linksOf(ranked.map(({ line }) => line)).entries()) {
    if (!fish) continue;
    const { line } = ranked[index];
    /** @type {Story} */
    const story = found.get(fish) ?? { handlings: [], taggings: new Map(), sightings: [], lackingColour: [] };
    found.set(fish, story);
    const putOn = (/** @type {string} */ key) =>
      story.taggings.set(key, [...(story.taggings.get(key) ?? []), line]);
    const borne = [...new Set([tagKey(line.tag), tagKey(line.second_tag)])].filter(Boolean);
    const newTag = tagKey(line.new_tag);
    story.handlings.push(line);
    if (needsColour) story.lackingColour.push(line);
    if (borne.length && wasAlreadyOn(line, story.taggings.get(borne[0])?.at(-1), isOpen))
      story.sightings.push(line);
    else borne.forEach(putOn);
    if (newTag && !borne.includes(newTag)) putOn(newTag);
  }
  return [...found.values()];
}

/**
 * Whether the line's tag was seen rather than given. `recaptured` is blank where a file did not say.
 * @param {Line} line
 * @param {Line | undefined} tagging
 * @param {boolean} isOpen
 */
function wasAlreadyOn(line, tagging, isOpen) {
  if (wasHandledBefore(line) || line.recaptured === false) return wasHandledBefore(line);
  return line.stage === "recovery" || (isOpen && tagging && tagging.capture_event !== line.capture_event);
}
