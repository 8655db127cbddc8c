/** Photos: one with its caption, or the season's. */

import { amendment } from "../data/changes.js";
import { shortDate } from "../rules/calendar.js";
import { button, fill, h } from "../ui/dom.js";
import { noteBox } from "../ui/note-box.js";
import { gallery, photoBadge, photoButton, picture, subjectText } from "../ui/photos.js";

/** @import { App, Screen } from "../app.js" */
/** @import { Entry } from "../data/types.js" */

/** @param {App} app @param {Entry} entry @returns {Screen} */
export function photoScreen(app, entry) {
  const { season, recorder, photos } = app;
  const latest = () => season.ledger.get(entry.id) ?? entry;
  const words = `Photo of ${subjectText(season, entry.values)}`;
  const back = app.previous;
  const edit = app.draft(
    "caption",
    { text: /** @type {string | null} */ (null), seen: /** @type {Entry | null} */ (null) },
    entry,
  );
  const seen = () => edit.value.seen ?? latest();
  const caption = noteBox(season.field("photo", "comment"), (text) => edit.set({ text, seen: seen() }));

  async function save() {
    const comment = edit.value.text?.trim() || null;
    if (edit.isKept && comment !== seen().values.comment) {
      const change = amendment(seen(), "update", { comment });
      if (!(await recorder.save(change, `${words}: ${comment ?? "no caption"}`, { draft: edit.saved() })))
        return;
    } else edit.clear();
    app.leaveFor(back);
  }

  async function voidOrRestore() {
    const { voided } = latest();
    const change = amendment(latest(), voided ? "restore" : "void");
    if (await recorder.save(change, `${voided ? "Restored" : "Voided"}: ${words}`)) app.leaveFor(back);
  }

  const standing = h("p");
  const actions = h("div", { class: "links" });
  function refresh() {
    caption.show(edit.value.text ?? latest().values.comment);
    fill(standing, photoBadge(app, latest()), ` ${photos.refusals.get(entry.id)?.message ?? ""}`);
    fill(
      actions,
      button(latest().voided ? "Restore" : "Void", voidOrRestore, { class: "danger" }),
      button("Save", save, { class: "primary" }),
    );
  }
  return {
    title: words,
    subtitle: [shortDate(entry.values.date), entry.values.time].filter(Boolean).join(" · "),
    back,
    element: h("div", { class: "page photo" }, picture(app, entry.id), standing, caption.element, actions),
    refresh,
  };
}

/** @param {App} app @returns {Screen} */
export function photosScreen(app) {
  const { element, refresh } = gallery(app, () => app.season.ledger.filed("form/photo"));
  const today = () => app.season.today;
  const buttons = h(
    "div",
    { class: "links" },
    photoButton(app, today, { label: "Photo of the day" }),
    photoButton(app, today, { label: "From the library", fromLibrary: true }),
  );
  return { title: "Photos", back: "#/", element: h("div", { class: "page" }, buttons, element), refresh };
}
