/** The controls of the fish screen, and where each one goes. */

import { hasLostItsTag } from "../counting/linking.js";
import { tagText } from "../rules/tags.js";
import { isNumeric } from "../rules/values.js";
import { chips, fieldControl, menu, toggle } from "../ui/controls.js";
import { h, setHidden } from "../ui/dom.js";

/** @import { Values } from "../data/types.js" */
/** @import { Season } from "../rules/season.js" */
/** @import { Control, Options } from "../ui/controls.js" */

const CONDITIONS_IN_A_ROW = 6;

/** @param {Season} season @returns {Options} */
function lotOptions(season) {
  return season.setup.tag_lots.map((lot) => {
    const colour = season.codeLabel("tag_colour", lot.colour ?? "");
    return [lot.id, `${colour} ${tagText(lot, lot.first)}–${tagText(lot, lot.last)}`.trim()];
  });
}

/** @param {Season} season @param {string} sheetForm @param {(values: Values, typing?: boolean) => void} change */
export function fishLayout(season, sheetForm, change) {
  const form = season.forms.fish;
  const set = (/** @type {string} */ name) => (/** @type {unknown} */ value) => change({ [name]: value });
  const conditions = season.options(season.field("fish", "condition"));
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
    lot: menu("Tag lot", () => lotOptions(season), set("lot"), "Not tagging"),
  };
  // A net brings in batches, and the same fish twice. A setup cached by version 1.0.0 has no such field.
  const isNetted = sheetForm === "capture_event";
  const repeat = isNetted && season.field("fish", "repeat") ? ["repeat"] : [];
  if (repeat.length) controls.repeat = toggle("Repeat", set("repeat"));
  if (conditions.length <= CONDITIONS_IN_A_ROW)
    controls.condition = chips("Condition", conditions, set("condition"));
  for (const field of form.fields) {
    if (form.parents.includes(field.name) || controls[field.name]) continue;
    const typing = isNumeric(field) || field.kind === "text";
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
  const prompts = group("line", "head_tag", "new_tag", "scale_card", "scale_number");
  const toggles = group("line", "adipose_clipped", "scales", ...repeat, "tag_lost");
  const usual = [group("line", "condition"), toggles, prompts];
  const seldom = group("line menus", "species", "lot", "fate", ...(isNetted ? ["count", "maturity"] : []));
  const more = h("details", {}, h("summary", {}, "More about this fish"), group("boxes", ...unplaced));

  return {
    // Warnings come and go between these two, so nothing that is tapped for every fish ever moves.
    above: [...essentials, ...usual],
    below: [seldom, more],
    /** @param {string} name */
    box: (name) => /** @type {HTMLInputElement} */ (controls[name].input),
    /** @param {Values} values */
    show(values) {
      const hidden = {
        tag_lost: !values.recaptured,
        new_tag: !hasLostItsTag(values) && !values.new_tag,
        head_tag:
          !values.head_tag && !(values.adipose_clipped && season.rules.protocol.head_tag_on_adipose_clip),
        scale_card: !values.scales,
        scale_number: !values.scales,
        lot: !season.setup.tag_lots.length,
      };
      for (const [name, control] of Object.entries(controls)) control.show(values[name] ?? null);
      for (const [name, isHidden] of Object.entries(hidden)) setHidden(controls[name].element, isHidden);
    },
  };
}
