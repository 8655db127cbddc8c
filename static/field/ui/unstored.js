/** The alarm for entries that the tablet could not store. */

import { ignoreBounce } from "./bounce.js";
import { button, h, setText } from "./dom.js";
import { sound } from "./sounds.js";

/** Stops the work and lists the entries, until the crew tries again or has them on paper. */
export function unstoredAlarm() {
  /** @type {((tryAgain: boolean) => void)[]} */
  const waiting = [];
  // The caret goes to the heading, where an Enter that was meant for a fish does nothing.
  const heading = h("h2", { tabindex: -1, autofocus: true });
  const cause = h("p");
  const list = h("ol", { tabindex: 0, "aria-label": "Entries not stored" });
  // Giving up takes two taps in two places, which a crew that is watching the fish cannot make by chance.
  const giveUp = button("Go on without saving", () => answer(false), { class: "danger" });
  const onPaper = button("I wrote this list on paper", () => setOnPaper(true));
  const dialog = h(
    "dialog",
    { class: "unstored", role: "alertdialog", "aria-label": "Not stored" },
    heading,
    cause,
    list,
    button("Try again", () => answer(true), { class: "primary" }),
    h("div", { class: "line" }, onPaper, giveUp),
  );
  dialog.addEventListener("close", () => waiting.length && open());
  // Taps and keys count no fish now, and must not pass in silence.
  for (const name of ["click", "keydown"]) {
    dialog.addEventListener(name, (event) => {
      const isMoving = event instanceof KeyboardEvent && ["Tab", "Shift"].includes(event.key);
      if (!isMoving && !(event.target instanceof HTMLButtonElement)) sound("warning");
    });
  }

  /** @param {boolean} isOnPaper */
  function setOnPaper(isOnPaper) {
    onPaper.setAttribute("aria-pressed", String(isOnPaper));
    giveUp.disabled = !isOnPaper;
  }

  function open() {
    if (dialog.open) return;
    document.body.append(dialog);
    dialog.showModal();
  }

  /** @param {boolean} tryAgain */
  function answer(tryAgain) {
    for (const resolve of waiting.splice(0)) resolve(tryAgain);
    list.replaceChildren();
    dialog.close();
    ignoreBounce();
  }

  return {
    /**
     * @param {string} words
     * @param {string} reason
     * @returns {Promise<boolean>} Whether to try again.
     */
    raise(words, reason) {
      setText(cause, reason);
      list.append(h("li", {}, words));
      const count = list.childElementCount;
      setText(heading, count > 1 ? `${count} not stored` : "Not stored");
      setOnPaper(false);
      open();
      return new Promise((resolve) => waiting.push(resolve));
    },
  };
}
