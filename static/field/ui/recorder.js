import { reversal } from "../data/changes.js";
import { isStorageFull } from "../data/database.js";
import { DOUBLE_TAP_MS } from "./bounce.js";
import { button, h, setHidden, setText } from "./dom.js";
import { sound } from "./sounds.js";
import { unstoredAlarm } from "./unstored.js";

/** @import { Store } from "../data/store.js" */
/** @import { Change, Notice } from "../data/types.js" */

// Drawing "Saving" for a quicker write would only hold up "Saved".
const SLOW_WRITE_MS = 150;
const STALLED_WRITE_MS = 5000;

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
  #alarm = unstoredAlarm();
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

  /** Once the crew moves on, "Saved" must not seem to speak for the next fish. */
  fade() {
    if (this.#verdict.textContent !== "Saved") return;
    if (this.element.dataset.state === "saved") this.element.dataset.state = "earlier";
    setText(this.#verdict, "Last");
  }

  /** Say that something was not taken. @param {string} words @param {string} [reason] */
  refuse(words, reason) {
    this.#say("failed", "Not stored", words, reason);
    setHidden(this.#undo, true);
    sound("failed");
  }

  async undo() {
    if (performance.now() - this.#undoneAt < DOUBLE_TAP_MS) return;
    this.#undoneAt = performance.now();
    // The entry meant may still be on its way to the disk. If it never arrived, the one before it must stay.
    const stored = await this.#lastWrite;
    const last = stored && this.#undoable.pop();
    if (!last || !(await this.#write(last.change, `Undo of ${last.words}`))) return;
    last.onUndo?.();
    this.#say("undone", "Undone", last.words);
    sound("saved");
  }

  /**
   * @param {Change} change
   * @param {string} words
   * @param {SaveOptions["draft"]} [draft]
   * @returns {Promise<boolean>} False only once the crew has given the entry up to paper.
   */
  async #write(change, words, draft) {
    this.element.dataset.state = "saving";
    this.fade();
    let slow = setTimeout(() => {
      this.#say("saving", "Saving", words);
      slow = setTimeout(() => {
        this.#say("failed", "Still saving", words, "Not stored yet. Wait, and do not enter it twice.");
        sound("failed");
      }, STALLED_WRITE_MS);
    }, SLOW_WRITE_MS);
    try {
      await this.#store.save(change, draft);
    } catch (error) {
      clearTimeout(slow);
      return this.#recover(error, change, words, draft?.key);
    }
    clearTimeout(slow);
    this.dispatchEvent(new Event("saved"));
    return true;
  }

  /** @param {unknown} error @param {Change} change @param {string} words @param {string} [draftKey] */
  async #recover(error, change, words, draftKey) {
    const cause = isStorageFull(error)
      ? "This tablet's storage is full. Copy this list to paper, free some space, then try again. Cross out whatever is then saved."
      : "This tablet's storage did not answer.";
    this.refuse(words);
    const tryAgain = await this.#alarm.raise(words, cause);
    // The crew may have begun the next fish since the first try.
    const draft = draftKey ? { key: draftKey, value: this.#store.drafts.get(draftKey) } : undefined;
    if (tryAgain) return this.#write(change, words, draft);
    if (draft) this.#store.keepDraft(draft.key, draft.value);
    // Undo would seem to mean this entry, and take back another.
    this.#undoable = [];
    this.#say("failed", "Not stored", words);
    return false;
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
