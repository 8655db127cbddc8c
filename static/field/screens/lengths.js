/** One tap for each smolt measured. */

import { isYoung } from "../counting/stages.js";
import { creation } from "../data/changes.js";
import { defaultsOf } from "../data/ledger.js";
import { lineText } from "../rules/describe.js";
import { grouped } from "../rules/values.js";
import { noticesFor } from "../rules/warnings.js";
import { chips, fieldControl } from "../ui/controls.js";
import { button, h, setHidden, setText } from "../ui/dom.js";
import { askCount } from "../ui/number-dialog.js";
import { strayReads } from "../ui/stray-reads.js";

/** @import { App } from "../app.js" */
/** @import { Entry, Values } from "../data/types.js" */
/** @import { Part } from "./sheet.js" */

const GRID_STARTS = [20, 70, 120, 170, 220];
const GRID_SIZE = 70;

/** @param {App} app @param {() => Entry} header @returns {Part} */
export function lengthsPart(app, header) {
  const { season, recorder } = app;
  const form = season.forms.fish;
  /** @type {Values} */
  const blank = { species: season.rules.species, maturity: null, start: GRID_STARTS[1] };
  // The next sheet begins with the same lengths and life stage, but with the study's own species.
  const usual = app.draft("lengths", blank);
  const chosen = app.draft("lengths", usual.value, header());

  const choose = (/** @type {string} */ name) => (/** @type {unknown} */ value) => {
    if (value !== null || name === "maturity") chosen.set({ [name]: value });
    usual.set({ ...chosen.value, species: blank.species });
    refresh();
  };
  const controls = {
    species: fieldControl(season, season.field("fish", "species"), choose("species")),
    maturity: fieldControl(season, season.field("trap_catch", "maturity"), choose("maturity")),
    start: chips(
      "Lengths, mm",
      GRID_STARTS.map((start) => [start, `${start}–${start + GRID_SIZE - 1}`]),
      choose("start"),
    ),
  };

  /** @param {Values} measured */
  function save(measured) {
    const { species, maturity } = chosen.value;
    const values = { ...defaultsOf(form), [header().form]: header().id, species, maturity, ...measured };
    const notices = noticesFor(season, form, values);
    recorder.save(creation(form, values), lineText(season, "fish", values), { notices });
  }

  const cells = Array.from({ length: GRID_SIZE }, (_, index) => {
    const badge = h("small", { "aria-hidden": "true" });
    const measure = () => save({ length: chosen.value.start + index, length_type: season.rules.length_type });
    return { badge, cell: button(badge, measure) };
  });
  const totals = h("strong");
  const meaning = h("span");
  const summary = h("p", {}, totals, meaning);
  const rest = () => askCount("Unmeasured fish", (count) => save({ count }), { signed: false });

  function refresh() {
    const sum = (/** @type {string} */ measure) =>
      season.ledger.sum(header().id, chosen.value.species, measure);
    for (const [name, control] of Object.entries(controls)) control.show(chosen.value[name]);
    for (const [index, { cell, badge }] of cells.entries()) {
      const count = sum(`length/${chosen.value.start + index}`);
      setText(cell, String(chosen.value.start + index));
      setText(badge, count ? String(count) : "");
      setHidden(badge, !count);
      cell.classList.toggle("measured", count > 0);
    }
    const unmeasured = sum("fish") - sum("measured");
    setText(totals, `${grouped(sum("measured"))} measured, ${grouped(unmeasured)} unmeasured. `);
    const isIncluded = header().values.counts_include_sampled;
    const counted = isIncluded ? "They are among the counts." : "They add to the counts.";
    setText(
      meaning,
      isYoung(chosen.value.maturity, true) ? counted : "Adults are stored, but not in the catch.",
    );
  }

  const element = h(
    "div",
    { class: "page wide-page" },
    h(
      "div",
      { class: "line selectors" },
      controls.start.element,
      controls.species.element,
      controls.maturity.element,
    ),
    h(
      "fieldset",
      { class: "length-grid", "aria-label": "Length in millimetres" },
      ...cells.map(({ cell }) => cell),
    ),
    h("div", { class: "spread" }, summary, button("Count the unmeasured rest", rest, { class: "primary" })),
  );
  return { element, refresh, onKey: strayReads(recorder) };
}
