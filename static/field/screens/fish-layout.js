/** The controls of the fish screen, and where each one goes. */

import { hasLostItsTag } from "../counting/linking.js";
import { lotText } from "../rules/tags.js";
import { isNumeric } from "../rules/values.js";
import { chips, codeChips, fieldControl, menu, toggle } from "../ui/controls.js";
import { button, h, setHidden } from "../ui/dom.js";

/** @import { Values } from "../data/types.js" */
/** @import { Season } from "../rules/season.js" */
/** @import { Control } from "../ui/controls.js" */

/**
 * @param {Season} season
 * @param {string} sheetForm
 * @param {(values: Values, typing?: boolean) => void} change
 * @param {() => void} onSkip
 */
export function fishLayout(season, sheetForm, change, onSkip) {
  const form = season.forms.fish;
  const set = (/** @type {string} */ name) => (/** @type {unknown} */ value) => change({ [name]: value });
  const lots = () =>
    season.setup.tag_lots.map((lot) => /** @type {[string, string]} */ ([lot.id, lotText(season, lot)]));
  const skip = button("Skip this tag", onSkip);
  /** @type {Record<string, Control>} */
  const controls = {
    recaptured: chips(
      "Seen before?",
      [
        [false, "New fish"],
        [true, "Recapture"],
      ],
      (value) => value !== null && change({ recaptured: value }),
    ),
    tag_lost: toggle("Tag lost", set("tag_lost")),
    adipose_clipped: toggle("Adipose clip", set("adipose_clipped")),
    scales: toggle("Scales", set("scales")),
    vials: toggle("Vials", set("vials")),
    twoTags: toggle("Two tags", set("twoTags")),
    skip: { element: skip, show() {} },
    condition: codeChips(season, season.field("fish", "condition"), set("condition")),
    lot: menu("Tag lot", lots, set("lot"), "Not tagging"),
  };
  // A net brings in batches, and the same fish twice. A setup cached by version 1.0.0 has no such field.
  const isNetted = sheetForm === "capture_event";
  const repeat = isNetted && season.field("fish", "repeat") ? ["repeat"] : [];
  if (repeat.length) controls.repeat = toggle("Repeat", set("repeat"));
  const second = season.field("fish", "second_tag") ? ["second_tag"] : [];
  for (const field of form.fields) {
    if (form.parents.includes(field.name) || controls[field.name]) continue;
    const typing = isNumeric(field) || ["text", "age", "time"].includes(field.kind);
    controls[field.name] = fieldControl(season, field, (value) => change({ [field.name]: value }, typing));
  }

  const unplaced = new Set(Object.keys(controls));
  /** @param {string} style @param {string[]} names */
  function group(style, ...names) {
    for (const name of names) unplaced.delete(name);
    return h("div", { class: style }, ...names.map((name) => controls[name].element));
  }
  for (const name of ["tag", "length"]) controls[name].element.classList.add("readout");
  const essentials = [group("line big first", "recaptured", "sex"), group("line first", "tag", "length")];
  const prompts = group(
    "line prompts",
    ...second,
    "new_tag",
    "head_tag",
    "scale_card",
    "scale_number",
    "genetic_vial",
  );
  const toggles = group("line toggles", "adipose_clipped", "scales", ...repeat, "tag_lost", "skip");
  const usual = [group("line", "condition"), toggles, prompts];
  const seldom = group("line menus", "species", "lot", "fate", ...(isNetted ? ["count", "maturity"] : []));
  const samples = group("line toggles menus", "twoTags", "vials");
  const more = h("details", {}, h("summary", {}, "More about this fish"), group("boxes", ...unplaced));

  return {
    // Warnings come and go between these two, so nothing that is tapped for every fish ever moves.
    above: [...essentials, ...usual],
    below: [seldom, samples, more],
    /** @param {string} name */
    box: (name) => /** @type {HTMLInputElement} */ (controls[name].input),
    /** @param {Values} values @param {boolean} canSkip */
    show(values, canSkip) {
      // A box that has been rubbed out holds a blank, and stays.
      const isUnused = (/** @type {string} */ name) => (values[name] ?? null) === null;
      const hidden = {
        skip: !season.setup.tag_lots.length || (values.recaptured && !canSkip),
        twoTags: !second.length,
        second_tag: isUnused("second_tag") && !values.twoTags,
        genetic_vial: isUnused("genetic_vial") && !values.vials,
        tag_lost: !values.recaptured,
        new_tag: !hasLostItsTag(values) && !values.new_tag,
        head_tag:
          !values.head_tag && !(values.adipose_clipped && season.rules.protocol.head_tag_on_adipose_clip),
        scale_card: !values.scales,
        scale_number: !values.scales,
        lot: !season.setup.tag_lots.length,
      };
      for (const [name, control] of Object.entries(controls)) control.show(values[name] ?? null);
      for (const [name, isHidden] of Object.entries(hidden))
        if (controls[name]) setHidden(controls[name].element, Boolean(isHidden));
      if (skip.disabled === canSkip) skip.disabled = !canSkip;
    },
  };
}
