import { button, fill, h } from "./dom.js";
import { sound } from "./sounds.js";

/** @import { Notice, Values } from "../data/types.js" */

// Long enough that "61" on the way to "612" raises no alarm.
const SETTLE_MS = 700;

/** @param {Notice} notice @param {(values: Values) => void} [onFix] */
export function noticeElement({ level, text, fix }, onFix) {
  const answer = fix && onFix && button(fix.label, () => onFix(fix.values));
  return h("div", { class: `notice ${level}` }, h("p", {}, text), answer);
}

/** The place on a form where warnings appear. Each new one sounds once. @param {(values: Values) => void} onFix */
export function noticeBoard(onFix) {
  const element = h("div", { class: "notices", "aria-live": "polite" });
  /** @type {Set<string> | null} */
  let shown = null;
  let timer = 0;

  /** @param {Notice[]} notices */
  function draw(notices) {
    const isNew = (/** @type {Notice} */ { level, text }) => level !== "info" && shown && !shown.has(text);
    if (notices.some(isNew)) sound("warning");
    shown = new Set(notices.map(({ text }) => text));
    fill(element, ...notices.map((notice) => noticeElement(notice, onFix)));
  }

  return {
    element,
    /** @param {Notice[]} notices @param {boolean} [typing] Whether more digits may follow. */
    show(notices, typing = false) {
      clearTimeout(timer);
      draw(typing ? notices.filter(({ level, text }) => level === "info" || shown?.has(text)) : notices);
      if (typing) timer = window.setTimeout(() => element.isConnected && draw(notices), SETTLE_MS);
    },
  };
}
