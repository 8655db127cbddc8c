/** Looking back over what was entered. A tap on any line corrects it. */

import { TAG_FIELDS } from "../counting/linking.js";
import { frequencyKey } from "../counting/radio.js";
import { tagKey } from "../counting/tags.js";
import { fullDate, isDate } from "../rules/calendar.js";
import { newestFirst, placeText } from "../rules/describe.js";
import { daySteps } from "../ui/day-steps.js";
import { card, fill, h } from "../ui/dom.js";
import { pagedRows, row } from "../ui/lines.js";
import { gallery, photoButton, photosOf } from "../ui/photos.js";
import { logRows, ofDay } from "./log.js";

/** @import { App, Screen } from "../app.js" */
/** @import { Entry, Form } from "../data/types.js" */
/** @import { Part } from "./sheet.js" */

const SHOWN_APART = ["log_entry", "photo"];

const nothingYet = () => h("p", { class: "empty" }, "Nothing here yet.");

/**
 * A box that narrows a list to the records that hold some text.
 * @param {App} app
 * @param {string} list The list's name. The text is kept for it alone.
 * @param {() => void} redraw
 */
function finder(app, list, redraw) {
  const draft = app.draft("find", { list: "", text: "" });
  const input = h("input", {
    name: "find",
    type: "search",
    autocomplete: "off",
    value: draft.value.list === list ? draft.value.text : "",
    oninput() {
      draft.set({ list, text: input.value });
      redraw();
    },
  });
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
    "comment",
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
        (values.frequency && frequencyKey(values.frequency) === frequencyKey(sought)) ||
        (key && TAG_FIELDS.some((name) => tagKey(values[name]) === key));
      return sought ? entries.filter(isFound) : entries;
    },
  };
}

/**
 * @param {App} app
 * @param {string} name
 * @param {() => Entry[]} entries
 * @param {HTMLElement} action
 */
function listPart(app, name, entries, action) {
  const { season } = app;
  const list = h("div");
  const rows = pagedRows(season, refresh);
  const search = finder(app, name, refresh);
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
export function linesPart(app, header) {
  const entries = () => app.season.ledger.filed(`lines/${header().id}`);
  const lines = listPart(app, header().id, entries, photoButton(app, header));
  const photos = gallery(app, () => photosOf(app.season, header()));
  lines.element.lastChild?.before(photos.element);
  return {
    element: lines.element,
    refresh() {
      lines.refresh();
      photos.refresh();
    },
  };
}

/** @param {App} app @param {Form} form @returns {Screen} */
export function listScreen(app, form) {
  const add = h(
    "a",
    { class: "button primary", href: `#/new/${form.name}` },
    `New ${form.label.toLowerCase()}`,
  );
  return {
    ...listPart(app, form.name, () => app.season.ledger.filed(`form/${form.name}`), add),
    title: form.plural,
    back: "#/",
  };
}

/** @param {App} app @param {string} asked @returns {Screen} */
export function reviewScreen(app, asked) {
  const { season } = app;
  const date = isDate(asked) ? asked : season.today;
  const sheets = h("div", { class: "stack" });
  const rows = pagedRows(season, refresh);
  const search = finder(app, date, refresh);
  const photos = gallery(app, () => ofDay(season, "photo", date));

  function refresh() {
    const { ledger } = season;
    const records = season.setup.forms
      .filter(({ parents }) => !parents.length)
      .flatMap(({ name }) => ofDay(season, name, date));
    const notes = search.narrow(ofDay(season, "log_entry", date));
    const isSheet = (/** @type {Entry} */ { form }) => season.lineForms(form).length > 0;
    const others = search.narrow(
      records.filter((record) => !isSheet(record) && !SHOWN_APART.includes(record.form)),
    );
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
      notes.length > 0 && card("Day log", h("div", { class: "rows" }, logRows(season, notes))),
      !records.length && nothingYet(),
    );
    photos.refresh();
  }

  const tools = h("div", { class: "spread" }, search.element, daySteps("review", date));
  return {
    title: "Review",
    subtitle: fullDate(date),
    back: "#/",
    element: h("div", { class: "page" }, tools, sheets, photos.element),
    refresh,
  };
}
