/** The day log. Each note is a record of its own, so any number of tablets can add to it. */

import { creation } from "../data/changes.js";
import { fullDate, isDate, localMoment } from "../rules/calendar.js";
import { newestFirst } from "../rules/describe.js";
import { daySteps } from "../ui/day-steps.js";
import { button, fill, h } from "../ui/dom.js";
import { badge } from "../ui/lines.js";
import { noteBox } from "../ui/note-box.js";
import { gallery, photoButton } from "../ui/photos.js";

/** @import { App, Screen } from "../app.js" */
/** @import { Entry } from "../data/types.js" */
/** @import { Season } from "../rules/season.js" */

/** @param {Season} season @param {string} form @param {string} date */
export const ofDay = (season, form, date) =>
  season.ledger.filed(`form/${form}`).filter(({ values }) => values.date === date);

/** @param {Season} season @param {Entry[]} entries */
export const logRows = (season, entries) =>
  newestFirst(season, entries).map((entry) => {
    const { time, author, comment } = entry.values;
    const words = h("span", {}, h("small", {}, [time, author].filter(Boolean).join(" · ")), comment);
    const look = entry.voided ? "row note voided" : "row note";
    return h("a", { class: look, href: `#/edit/${entry.id}` }, words, badge(entry));
  });

/** @param {App} app @param {string} asked A date, or blank for whichever is today. @returns {Screen} */
export function logScreen(app, asked) {
  const { season, store, recorder } = app;
  const date = () => (isDate(asked) ? asked : season.today);
  const draft = app.draft(date() === season.today ? "log" : `log/${asked}`, { text: "" });
  const note = noteBox(season.field("log_entry", "comment"), (text) => draft.set({ text }));

  function add() {
    const comment = draft.value.text.trim();
    if (!comment) return note.box.focus();
    const now = localMoment(season.rules);
    const { person } = store;
    const author = (person?.name || person?.username)?.slice(0, 150);
    const values = { date: date(), time: date() === now.date ? now.time : null, author, comment };
    recorder.save(creation(season.forms.log_entry, values), `Log: ${comment}`, {
      draft: draft.saved(),
      onUndo() {
        if (!draft.value.text) draft.set({ text: comment });
        refresh();
      },
    });
    refresh();
  }

  const heading = h("h2");
  const rows = h("div", { class: "rows" });
  const steps = h("div", { class: "links" });
  const photos = gallery(app, () => ofDay(season, "photo", date()));

  function refresh() {
    const entries = ofDay(season, "log_entry", date());
    note.show(draft.value.text);
    fill(heading, fullDate(date()));
    fill(rows, entries.length ? logRows(season, entries) : h("p", { class: "empty" }, "No notes yet."));
    fill(steps, daySteps("log", date()));
    photos.refresh();
  }

  const actions = h(
    "div",
    { class: "links" },
    photoButton(app, date),
    button("Add to the log", add, { class: "primary" }),
  );
  return {
    title: "Day log",
    back: "#/",
    element: h("div", { class: "page" }, heading, note.element, actions, rows, photos.element, steps),
    focus: draft.value.text ? note.box : undefined,
    refresh,
  };
}
