import { talliesKey } from "../data/indexes.js";
import { fieldControl } from "./controls.js";
import { h } from "./dom.js";

/** @import { App } from "../app.js" */
/** @import { Entry, Form } from "../data/types.js" */

/**
 * A row for each species that is usual, that the sheet has, or that the crew has asked for.
 * New rows go at the end, so that no button moves from under a finger.
 * @param {App} app
 * @param {() => Entry} header
 * @param {Form} form
 * @param {string[]} usual
 * @param {(species: string) => {element: HTMLElement, paint: () => void}} rowFor
 */
export function speciesRows(app, header, form, usual, rowFor) {
  const { season } = app;
  const asked = app.draft(`species/${form.name}`, { species: /** @type {string[]} */ ([]) }, header());
  const element = h("div", { class: "counters" });
  /** @type {Map<string, () => void>} */
  const painters = new Map();
  const another = fieldControl(
    season,
    { ...season.field(form.name, "species"), label: "Another species" },
    (species) => {
      if (species) asked.set({ species: [...asked.value.species, species] });
      refresh();
    },
  );

  function refresh() {
    const tallied = season.ledger.live(talliesKey(header().id)).map(({ values }) => values.species);
    for (const species of [...usual, ...asked.value.species, ...tallied]) {
      if (painters.has(species)) continue;
      const row = rowFor(species);
      element.append(row.element);
      painters.set(species, row.paint);
    }
    another.show(null);
    for (const paint of painters.values()) paint();
  }
  return { element, another: another.element, refresh, listed: () => [...painters.keys()] };
}
