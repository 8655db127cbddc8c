/** Records as rows to tap. */

import { lineText, newestFirst } from "../rules/describe.js";
import { grouped } from "../rules/values.js";
import { noticesFor } from "../rules/warnings.js";
import { button, h } from "./dom.js";

/** @import { Entry } from "../data/types.js" */
/** @import { Season } from "../rules/season.js" */

const PAGE = 50;

/** @param {Entry} entry */
export function badge({ voided, state }) {
  const name = state === "held" ? state : voided ? "void" : (state ?? "sent");
  return h("span", { class: `badge ${name}` }, name[0].toUpperCase() + name.slice(1));
}

/** @param {Season} season @param {Entry} entry @param {string} href */
export function row(season, entry, href) {
  const form = season.forms[entry.form];
  const notices = entry.voided ? [] : noticesFor(season, form, entry.values, entry.id);
  const warnings = notices.filter(({ level }) => level === "warning").map(({ text }) => h("em", {}, text));
  const words = h(
    "span",
    {},
    h("small", {}, form.label),
    lineText(season, entry.form, entry.values),
    warnings,
  );
  return h("a", { class: entry.voided ? "row voided" : "row", href }, words, badge(entry));
}

/** The address at which a record opens. @param {Season} season @param {Entry} entry */
export const addressOf = (season, { form, id }) =>
  season.lineForms(form).length ? `#/sheet/${id}` : `#/edit/${id}`;

/**
 * Lists that begin with their newest rows and grow on request.
 * @param {Season} season
 * @param {() => void} redraw
 * @returns {(entries: Entry[]) => HTMLElement}
 */
export function pagedRows(season, redraw) {
  let shown = PAGE;
  const showMore = () => {
    shown += 4 * PAGE;
    redraw();
  };
  return (entries) => {
    const rows = newestFirst(season, entries).slice(0, shown);
    const hidden = entries.length - rows.length;
    return h(
      "div",
      { class: "rows" },
      rows.map((entry) => row(season, entry, addressOf(season, entry))),
      hidden > 0 && button(`Show more (${grouped(hidden)} earlier)`, showMore),
    );
  };
}
