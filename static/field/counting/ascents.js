/** Tell a recapture that fell back over a weir from one that is new to it. The twin of `weirlog/rules/ascents.py`. */

import { stories, wasHandledBefore } from "./linking.js";
import { tagKey } from "./tags.js";

/** @import { Line } from "./linking.js" */
/** By weir, with null for any other place. @typedef {Map<string | null, Set<string | null>>} Marks */

/** The places that mark fish, each with the secondary marks that it gives. @param {Line[]} lines */
export function marksByPlace(lines) {
  /** @type {Marks} */
  const marks = new Map();
  for (const line of lines) {
    const gave = (tagKey(line.tag) || line.mark_given) && !wasHandledBefore(line);
    if (line.stage === "marking" || (gave && !line.stage && !line.trap_check)) {
      const place = line.weir ?? null;
      marks.set(place, (marks.get(place) ?? new Set()).add(line.mark_given));
    }
  }
  return marks;
}

/** If this weir marks fish and no other place does, every recapture has been through it. @param {string} weir @param {Marks} marks */
export const marksAlone = (weir, marks) => marks.size === 1 && marks.has(weir);

/** The ids of the recaptures at a weir that had not passed that weir before. @param {Line[]} lines @param {Marks} marks */
export function firstAscents(lines, marks) {
  /** @type {Map<Line, boolean>} */
  const byTag = new Map();
  for (const { handlings } of stories(lines)) {
    const passed = new Set();
    for (const line of handlings) {
      if (passed.size) byTag.set(line, !passed.has(line.weir));
      passed.add(line.weir);
    }
  }
  const first = lines
    .filter((line) => line.weir && wasHandledBefore(line) && !line.repeat && !marksAlone(line.weir, marks))
    .filter((line) => byTag.get(line) ?? markedElsewhere(line, marks));
  return new Set(first.map(({ id }) => id));
}

/** For a fish with no earlier handling to go by. @param {Line} line @param {Marks} marks */
function markedElsewhere(line, marks) {
  const own = marks.get(line.weir);
  // If the season marks no fish at all, only a tag shows that another project did.
  if (!own) return Boolean(marks.size || tagKey(line.tag));
  /** @type {string[]} */
  const seen = line.marks_seen ?? [];
  const bears = (/** @type {Set<string | null>} */ given) => seen.some((mark) => given.has(mark));
  return !bears(own) && [...marks.values()].some(bears);
}
