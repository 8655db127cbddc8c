/** Looking back over what was entered. A tap on any line corrects it. */

import { TAG_FIELDS } from "../counting/linking.js";
import { tagKey } from "../counting/tags.js";
import { addDays, fullDate, isDate } from "../rules/calendar.js";
import { newestFirst, placeText } from "../rules/describe.js";
import { card, fill, h } from "../ui/dom.js";
import { pagedRows, row } from "../ui/lines.js";

/** @import { App, Screen } from "../app.js" */
/** @import { Entry, Form } from "../data/types.js" */
/** @import { Part } from "./sheet.js" */

const nothingYet = () => h("p", { class: "empty" }, "Nothing here yet.");

/** A box that narrows a list to the records that hold some text. @param {() => void} redraw */
function finder(redraw) {
  const input = h("input", { type: "search", autocomplete: "off", oninput: redraw });
  const SEARCHED = [
    "tag",
    "new_tag",
    "length",
    "frequency",
    "code",
    "scale_card",
    "head_tag",
    "species",
    "date",
  ];
  return {
    element: h("label", { class: "control" }, h("span", {}, "Find a tag, length, frequency or card"), input),
    /** @param {Entry[]} entries */
    narrow(entries) {
      const sought = input.value.trim().toLowerCase();
      const holds = (/** @type {unknown} */ value) =>
        String(value ?? "")
          .toLowerCase()
          .includes(sought);
      const key = tagKey(sought);
      const isFound = (/** @type {Entry} */ { values }) =>
        SEARCHED.some((name) => holds(values[name])) ||
        (key && TAG_FIELDS.some((name) => tagKey(values[name]) === key));
      return sought ? entries.filter(isFound) : entries;
    },
  };
}

/**
 * @param {App} app
 * @param {() => Entry[]} entries
 * @param {HTMLElement} [action]
 */
function listPart({ season }, entries, action) {
  const list = h("div");
  const rows = pagedRows(season, refresh);
  const search = finder(refresh);
  function refresh() {
    const found = search.narrow(entries());
    fill(list, found.length ? rows(found) : nothingYet());
  }
  return {
    element: h("div", { class: "page" }, h("div", { class: "spread" }, search.element, action), list),
    refresh,
  };
}

/** @param {App} app @param {() => Entry} header @returns {Part} */
export const linesPart = (app, header) =>
  listPart(app, () => app.season.ledger.filed(`lines/${header().id}`));

/** @param {App} app @param {Form} form @returns {Screen} */
export function listScreen(app, form) {
  const add = h(
    "a",
    { class: "button primary", href: `#/new/${form.name}` },
    `New ${form.label.toLowerCase()}`,
  );
  return {
    ...listPart(app, () => app.season.ledger.filed(`form/${form.name}`), add),
    title: form.plural,
    back: "#/",
  };
}

/** @param {App} app @param {string} asked @returns {Screen} */
export function reviewScreen({ season }, asked) {
  const date = isDate(asked) ? asked : season.today;
  const sheets = h("div", { class: "stack" });
  const rows = pagedRows(season, refresh);
  const search = finder(refresh);

  function refresh() {
    const { ledger } = season;
    const records = season.setup.forms
      .filter(({ parents }) => !parents.length)
      .flatMap(({ name }) => ledger.filed(`form/${name}`))
      .filter(({ values }) => values.date === date);
    const isSheet = (/** @type {Entry} */ { form }) => season.lineForms(form).length > 0;
    const others = search.narrow(records.filter((record) => !isSheet(record)));
    const sheetCard = (/** @type {Entry} */ sheet) =>
      card(
        placeText(season, sheet),
        row(season, sheet, `#/sheet/${sheet.id}/details`),
        !sheet.voided && rows(search.narrow(ledger.filed(`lines/${sheet.id}`))),
      );
    fill(
      sheets,
      newestFirst(season, records.filter(isSheet)).map(sheetCard),
      others.length > 0 && card("Other records", rows(others)),
      !records.length && nothingYet(),
    );
  }

  /** @param {number} days @param {string} label */
  const step = (days, label) => h("a", { class: "button", href: `#/review/${addDays(date, days)}` }, label);
  const tools = h("div", { class: "spread" }, search.element, step(-1, "Day before"), step(1, "Day after"));
  return {
    title: "Review",
    subtitle: fullDate(date),
    back: "#/",
    element: h("div", { class: "page" }, tools, sheets),
    refresh,
  };
}
