/** A trap check's catch, as `weirlog/studies/trap/gather.py` adds it up. */

import { withSamples } from "./passage.js";
import { isAmong, YOUNG } from "./stages.js";

/** @import { Line } from "./linking.js" */

const ADIPOSE_CLIP = "AD";

/** @param {Line[]} lines */
const total = (lines) => lines.reduce((sum, { count }) => sum + (count ?? 0), 0);

/**
 * One species' juveniles, by kind. The dead and the wire-tagged are also among the unmarked.
 * @param {Line} check
 * @param {Line[]} counts
 * @param {Line[]} fish
 * @param {string[]} clips Those of the efficiency releases.
 */
export function trapCatch(check, counts, fish, clips) {
  const included = check.counts_include_sampled;
  const tallied = (/** @type {string[]} */ ...kinds) =>
    total(counts.filter((line) => isAmong(line, YOUNG) && kinds.includes(line.kind)));
  // Where a file did not say, a release's clip does.
  const isRecapture = (/** @type {Line} */ line) =>
    line.recaptured ?? clips.some((clip) => line.marks_seen?.includes(clip));
  const sampled = fish.filter((line) => isAmong(line, YOUNG) && !line.repeat);
  const unmarked = sampled.filter((line) => !isRecapture(line));
  const wired = unmarked.filter((line) => line.mark_given === ADIPOSE_CLIP && line.fate === "released");
  return {
    unmarked: withSamples(tallied("unmarked", "dead"), total(unmarked), included),
    recaptured: withSamples(tallied("recaptured"), total(sampled.filter(isRecapture)), included),
    wire_tagged: tallied("wire_tagged") + (included ? 0 : total(wired)),
    dead: withSamples(tallied("dead"), total(unmarked.filter(({ fate }) => fate === "mortality")), included),
  };
}
