/** Taking photos, and showing them. */

import { creation } from "../data/changes.js";
import { localMoment } from "../rules/calendar.js";
import { lineText, newestFirst, placeText } from "../rules/describe.js";
import { button, h, setAttribute, setHidden, setText } from "./dom.js";
import { badge } from "./lines.js";
import { shrunk } from "./shrinking.js";

/** @import { App } from "../app.js" */
/** @import { Entry } from "../data/types.js" */
/** @import { Season } from "../rules/season.js" */

// Pictures must never take the last of the room from the fish.
const ROOM_FOR_RECORDS = 20 * 2 ** 20;
const PAGE = 12;

/**
 * @param {App} app
 * @param {() => Entry | string | undefined} subject A fish, a sheet or a date, as it is when the button is tapped.
 * @param {{label?: string, fromLibrary?: boolean}} options
 */
export function photoButton(app, subject, { label = "Photo", fromLibrary = false } = {}) {
  function open() {
    const of = subject();
    if (!of) return;
    const { season, store } = app;
    const now = localMoment(season.rules);
    const date = (typeof of === "string" ? of : season.ledger.dateOf(of)) || now.date;
    const link = typeof of === "string" ? {} : { [of.form]: of.id };
    const time = date === now.date && !fromLibrary ? now.time : null;
    const change = creation(season.forms.photo, { date, time, ...link });
    const { seasonId } = store;
    // The chooser stands outside the screen, which may be drawn again while the camera is open.
    document.querySelector(".chooser")?.remove();
    const chooser = h("input", {
      class: "chooser",
      type: "file",
      accept: "image/*",
      capture: !fromLibrary && "environment",
      hidden: true,
      onchange: () => chooser.files?.[0] && save(app, seasonId, change, chooser.files[0]),
    });
    document.body.append(chooser);
    chooser.click();
  }
  // A set-up that version 1.0.0 fetched has no such form.
  return button(label, open, { hidden: !app.season.forms.photo });
}

/** @param {App} app @param {string} seasonId @param {import("../data/types.js").Change} change @param {File} file */
async function save({ season, photos, recorder }, seasonId, change, file) {
  const words = `Photo of ${subjectText(season, change.values)}`;
  const jpeg = await shrunk(file).catch(() => null);
  if (!jpeg) return recorder.refuse(words, "This tablet cannot read that file as a picture. Take it again.");
  const { quota = Infinity, usage = 0 } = (await navigator.storage?.estimate?.().catch(() => null)) ?? {};
  try {
    if (quota - usage < ROOM_FOR_RECORDS) throw new RangeError();
    await photos.keep(change.record, seasonId, jpeg);
  } catch {
    return recorder.refuse(words, "This tablet has too little room for a picture. Free some space.");
  }
  if (!(await recorder.save(change, words))) await photos.drop([change.record]).catch(() => {});
}

/** @param {Season} season @param {Entry["values"]} photo */
function subjectOf({ forms, ledger }, photo) {
  const link = forms.photo.fields.find(({ name, kind }) => kind === "record" && photo[name]);
  return link && ledger.get(photo[link.name]);
}

/** @param {Season} season @param {Entry["values"]} photo */
export function subjectText(season, photo) {
  const subject = subjectOf(season, photo);
  if (!subject) return "the day";
  if (subject.form !== "fish") return placeText(season, subject);
  const { species, tag, sex, length } = subject.values;
  return lineText(season, "fish", { species, tag, sex, length });
}

/** Those of a fish, or of a sheet and its fish. @param {Season} season @param {Entry} owner */
export const photosOf = (season, owner) =>
  season.ledger.filed("form/photo").filter(({ values }) => {
    const subject = subjectOf(season, values);
    return subject && [subject.id, season.ledger.headerOf(subject)?.id].includes(owner.id);
  });

/** From the tablet if it has the picture, and otherwise from the server. @param {App} app @param {string} id */
export function picture({ season, photos }, id) {
  const { project, year } = season.rules;
  const absent = h("span", { hidden: true }, "The picture is on another tablet, or on the server.");
  const image = h("img", { alt: "Photo" });
  for (const outcome of ["load", "error"]) {
    image.addEventListener(outcome, () => {
      URL.revokeObjectURL(image.src);
      setHidden(image, outcome === "error");
      setHidden(absent, outcome === "load");
    });
  }
  /** @param {ArrayBuffer} [jpeg] */
  const show = (jpeg) => {
    image.src = jpeg
      ? URL.createObjectURL(new Blob([jpeg], { type: "image/jpeg" }))
      : `/api/v1/projects/${project}/seasons/${year}/photos/${id}/picture/`;
  };
  photos.jpegOf(id).then(show, () => show());
  return h("div", { class: "picture" }, image, absent);
}

/** A photo is not sent until its picture is. @param {App} app @param {Entry} photo */
export function photoBadge({ photos }, photo) {
  const isWaiting = photos.waiting.some(({ id }) => id === photo.id);
  return badge({ ...photo, state: photo.state ?? (isWaiting ? "waiting" : undefined) });
}

/** The newest photos, each to tap. A picture is fetched once, however often this is drawn. @param {App} app @param {() => Entry[]} entries */
export function gallery(app, entries) {
  const element = h("div", { class: "gallery" });
  let most = PAGE;
  const more = button("More photos", () => {
    most += PAGE;
    refresh();
  });
  /** @type {Map<string, {link: HTMLElement, caption: HTMLElement}>} */
  const drawn = new Map();

  /** @param {Entry} photo */
  function thumbnail(photo) {
    const { id, values, voided } = photo;
    let parts = drawn.get(id);
    if (!parts) {
      const caption = h("small");
      parts = { caption, link: h("a", { href: `#/edit/${id}` }, picture(app, id), caption, h("span")) };
      drawn.set(id, parts);
    }
    const words = [values.time, values.comment ?? subjectText(app.season, values)];
    setText(parts.caption, words.filter(Boolean).join(" · "));
    setAttribute(parts.link, "data-voided", voided);
    const state = photoBadge(app, photo);
    if (!state.isEqualNode(parts.link.lastChild)) parts.link.lastChild?.replaceWith(state);
    return parts.link;
  }

  function refresh() {
    const photos = newestFirst(app.season, entries());
    const wanted = [...photos.slice(0, most).map(thumbnail), ...(photos.length > most ? [more] : [])];
    const isSame = wanted.length === element.childElementCount;
    if (!isSame || wanted.some((each, index) => each !== element.children[index]))
      element.replaceChildren(...wanted);
    setHidden(element, !photos.length);
  }
  return { element, refresh };
}
