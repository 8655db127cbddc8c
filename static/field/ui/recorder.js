import { reversal } from "../data/changes.js";
import { isStorageFull } from "../data/database.js";
import { button, h, setHidden, setText } from "./dom.js";
import { sound } from "./sounds.js";

/** @import { Store } from "../data/store.js" */
/** @import { Change, Notice } from "../data/types.js" */

/** A wet glove often lands twice within this time. */
export const DOUBLE_TAP_MS = 600;
// Drawing "Saving" for a quicker write would only hold up "Saved".
const SLOW_WRITE_MS = 150;

/**
 * @typedef {object} SaveOptions
 * @property {{key: string, value: unknown}} [draft]
 * @property {Notice[]} [notices]
 * @property {boolean} [final] No undo is offered.
 * @property {() => void} [onUndo]
 */

/** Saves changes, and runs the strip at the foot of the screen that says so and offers Undo. */
export class Recorder extends EventTarget {
  #store;
  /** @type {{change: Change, words: string, onUndo?: () => void}[]} */
  #undoable = [];
  #undoneAt = -Infinity;
  #lastWrite = Promise.resolve(true);
  #verdict = h("strong");
  #remark = h("b");
  #words = h("span");
  #message = h("p", { role: "status" }, this.#verdict, h("span", {}, this.#remark, this.#words));
  #undo = button("Undo", () => this.undo(), { hidden: true });
  // Undo sits at the far end from Save, where a slipping glove cannot reach it.
  element = h("footer", { class: "strip" }, this.#undo, this.#message);

  /** @param {Store} store */
  constructor(store) {
    super();
    this.#store = store;
    this.reset();
  }

  /** Forget what could be undone, as when the season changes. */
  reset() {
    this.#undoable = [];
    this.#say("idle", "", "Entries are kept on this tablet first, with or without a network.");
  }

  /**
   * @param {Change} change
   * @param {string} words
   * @param {SaveOptions} options
   * @returns {Promise<boolean>} Whether it is on disk.
   */
  async save(change, words, { draft, notices = [], final = false, onUndo } = {}) {
    const undoing = reversal(this.#store.ledger, change);
    const written = this.#write(change, words, draft);
    this.#lastWrite = written;
    if (!(await written)) return false;
    if (final) this.#undoable = [];
    else this.#undoable.push({ change: undoing, words, onUndo });
    const warnings = notices.filter(({ level }) => level === "warning").map(({ text }) => text);
    this.#say(warnings.length ? "warned" : "saved", "Saved", words, warnings.join(" "));
    sound(warnings.length ? "warning" : "saved");
    return true;
  }

  /** Once the crew moves on, a green "Saved" must not seem to speak for the next fish. */
  fade() {
    if (this.element.dataset.state !== "saved") return;
    this.element.dataset.state = "earlier";
    setText(this.#verdict, "Last");
  }

  async undo() {
    if (performance.now() - this.#undoneAt < DOUBLE_TAP_MS) return;
    this.#undoneAt = performance.now();
    // The entry meant may still be on its way to the disk. If it never arrived, the one before it must stay.
    const stored = await this.#lastWrite;
    const last = stored && this.#undoable.pop();
    if (!last) return;
    if (!(await this.#write(last.change, `Undo of ${last.words}`))) {
      this.#undoable.push(last);
      return;
    }
    last.onUndo?.();
    this.#say("undone", "Undone", last.words);
    sound("saved");
  }

  /** @param {Change} change @param {string} words @param {SaveOptions["draft"]} [draft] */
  async #write(change, words, draft) {
    this.element.dataset.state = "saving";
    if (this.#verdict.textContent === "Saved") setText(this.#verdict, "Last");
    const slow = setTimeout(() => this.#say("saving", "Saving", words), SLOW_WRITE_MS);
    try {
      await this.#store.save(change, draft);
    } catch (error) {
      const cause = isStorageFull(error)
        ? "This tablet's storage is full. Write it on paper, free some space, then try again."
        : "This tablet's storage did not answer. Write it on paper, then try again.";
      this.#say("failed", "Not stored", words, cause);
      sound("failed");
      return false;
    } finally {
      clearTimeout(slow);
    }
    this.dispatchEvent(new Event("saved"));
    return true;
  }

  /** @param {string} state @param {string} verdict @param {string} words @param {string} [remark] */
  #say(state, verdict, words, remark) {
    this.element.dataset.state = state;
    setHidden(this.#undo, !this.#undoable.length);
    setHidden(this.#verdict, !verdict);
    setText(this.#verdict, verdict);
    setText(this.#remark, remark ? `${remark} ` : "");
    setText(this.#words, words);
  }
}
