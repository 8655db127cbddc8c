import { reversal } from "../data/changes.js";
import { isStorageFull } from "../data/database.js";
import { DOUBLE_TAP_MS } from "./bounce.js";
import { button, h, setHidden, setText } from "./dom.js";
import { readNotes, writeNote } from "./notes.js";
import { sound } from "./sounds.js";
import { unstoredAlarm } from "./unstored.js";

/** @import { DraftStep } from "../data/drafts.js" */
/** @import { Store, Write } from "../data/store.js" */
/** @import { Change, Notice } from "../data/types.js" */

// Drawing "Saving" for a quicker write would only hold up "Saved".
const SLOW_WRITE_MS = 150;
const STALLED_WRITE_MS = 5000;
const WARNING_STAYS_MS = 30_000;
const SHELVES = /** @type {const} */ (["localStorage", "sessionStorage"]);

/**
 * @typedef {object} SaveOptions
 * @property {DraftStep | DraftStep[]} [draft]
 * @property {Notice[]} [notices]
 * @property {boolean} [final] No undo is offered.
 * @property {() => void} [onUndo]
 */

/** An entry that is not on disk yet. It has a `cause` once a try has failed. @typedef {{write: Write, words: string, cause?: string}} Pending */

/** Saves changes, and runs the strip at the foot of the screen that says so and offers Undo. */
export class Recorder extends EventTarget {
  #store;
  /** @type {{changes: Change[], words: string, onUndo?: () => void}[]} */
  #undoable = [];
  /** @type {Set<Pending>} */
  #pending = new Set();
  /** @type {WeakSet<Pending>} */
  #noted = new WeakSet();
  #undoneAt = -Infinity;
  #lastWrite = Promise.resolve(true);
  #alarm = unstoredAlarm();
  #verdict = h("strong");
  #remark = h("b");
  #words = h("span");
  #message = h("p", { role: "status" }, this.#verdict, h("span", {}, this.#remark, this.#words));
  #undo = button("Undo", () => this.undo(), { hidden: true });
  /** A warning that a later entry has pushed aside. */
  #earlier = h("aside", { hidden: true, "aria-label": "Earlier warning" });
  #earlierTimer = 0;
  #warning = { text: "", at: -Infinity };
  // Undo sits at the far end from Save, where a slipping glove cannot reach it.
  element = h("footer", { class: "strip" }, this.#undo, this.#message, this.#earlier);

  /** @param {Store} store */
  constructor(store) {
    super();
    this.#store = store;
    this.reset();
  }

  /** Take up the entries that were not on disk when the app last closed, and note any that will not be. */
  resume() {
    window.addEventListener("pagehide", () => {
      for (const pending of this.#pending) this.#note(pending);
    });
    /** @type {Pending[]} */
    const left = SHELVES.flatMap((shelf) => readNotes(shelf, "unstored/"));
    const { drafts } = this.#store;
    for (const pending of left) {
      this.#noted.add(pending);
      // The entry must not also be offered as a half-typed one.
      const isOffered = pending.write.drafts.some(
        ({ key, token }) => token && drafts.get(key)?.token === token,
      );
      if (isOffered) for (const { key, value } of pending.write.drafts) drafts.keep(key, value);
      this.#takeUp(pending);
    }
  }

  /** @param {Pending} pending */
  async #takeUp(pending) {
    if (await this.#store.isWritten(pending.write.token).catch(() => false)) return this.#forget(pending);
    const stored = pending.cause ? this.#recover(pending) : this.#write(this.#withPresentDrafts(pending));
    if (await stored) this.#say("saved", "Saved", pending.words);
  }

  /** Forget what could be undone, as when the season changes. */
  reset(words = "Entries are kept on this tablet first, with or without a network.") {
    this.#undoable = [];
    this.#dropWarning();
    this.#say("idle", "", words);
  }

  /** On another sheet, Undo would take back an entry that is out of sight. */
  leaveSheet() {
    if (this.#undoable.length && this.element.dataset.state !== "failed") this.reset();
  }

  /** Warn of something that stores no record. @param {string} text */
  warn(text) {
    this.#keepInSight(text);
    sound("warning");
  }

  /** @param {string} text */
  #keepInSight(text) {
    setText(this.#earlier, text);
    setHidden(this.#earlier, false);
    clearTimeout(this.#earlierTimer);
    this.#earlierTimer = window.setTimeout(() => setHidden(this.#earlier, true), WARNING_STAYS_MS);
  }

  #dropWarning() {
    this.#warning.at = -Infinity;
    setHidden(this.#earlier, true);
  }

  /**
   * @param {Change | Change[]} change Several are saved, and undone, as one.
   * @param {string} words
   * @param {SaveOptions} options
   * @returns {Promise<boolean>} Whether this put it on disk.
   */
  async save(change, words, { draft = [], notices = [], final = false, onUndo } = {}) {
    const changes = [change].flat();
    const undoing = changes.map((each) => reversal(this.#store.ledger, each)).reverse();
    const written = this.#write({ write: this.#store.prepare(changes, [draft].flat()), words });
    this.#lastWrite = written;
    if (!(await written)) return false;
    if (final) this.#undoable = [];
    else this.#undoable.push({ changes: undoing, words, onUndo });
    const warnings = notices.filter(({ level }) => level === "warning").map(({ text }) => text);
    const now = performance.now();
    if (now - this.#warning.at < WARNING_STAYS_MS) this.#keepInSight(`Earlier: ${this.#warning.text}`);
    this.#warning = { text: warnings.join(" "), at: warnings.length ? now : -Infinity };
    this.#say(warnings.length ? "warned" : "saved", "Saved", words, warnings.join(" "));
    sound(warnings.length ? "warning" : "saved");
    return true;
  }

  /** Say what a tap did that stores no record, and offer to undo it. @param {string} verdict @param {string} words @param {() => void} onUndo */
  tell(verdict, words, onUndo) {
    this.#undoable.push({ changes: [], words: `${verdict}: ${words}`, onUndo });
    this.#say("told", verdict, words);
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
    if (!last) return;
    const words = `Undo of ${last.words}`;
    if (last.changes.length && !(await this.#write({ write: this.#store.prepare(last.changes), words })))
      return;
    last.onUndo?.();
    this.#dropWarning();
    this.#say("undone", "Undone", last.words);
    sound("saved");
  }

  /**
   * @param {Pending} pending
   * @returns {Promise<boolean>} False if it was saved before, or once the crew has given it up to paper.
   */
  async #write(pending) {
    const { write, words } = pending;
    this.#pending.add(pending);
    this.element.dataset.state = "saving";
    this.fade();
    let slow = setTimeout(() => {
      this.#say("saving", "Saving", words);
      slow = setTimeout(() => {
        this.#say("failed", "Still saving", words, "Not stored yet. Wait, and do not enter it twice.");
        sound("failed");
      }, STALLED_WRITE_MS);
    }, SLOW_WRITE_MS);
    let isNew;
    try {
      isNew = await this.#store.write(write);
    } catch (error) {
      clearTimeout(slow);
      pending.cause = isStorageFull(error)
        ? "This tablet's storage is full. Copy this list to paper, free some space, then try again. Cross out whatever is then saved."
        : "This tablet's storage did not answer.";
      return this.#recover(pending);
    }
    clearTimeout(slow);
    this.#forget(pending);
    this.dispatchEvent(new Event("saved"));
    if (isNew) return true;
    this.#undoable = [];
    this.#say("warned", "Saved already", words, "It was saved in another tab, and counts once.");
    return false;
  }

  /** @param {Pending} pending */
  async #recover(pending) {
    this.#note(pending);
    this.refuse(pending.words);
    const tryAgain = await this.#alarm.raise(pending.words, pending.cause ?? "");
    this.#withPresentDrafts(pending);
    if (tryAgain) return this.#write(pending);
    this.#forget(pending);
    for (const { key, value } of pending.write.drafts) this.#store.drafts.keep(key, value);
    // Undo would seem to mean this entry, and take back another.
    this.#undoable = [];
    this.#say("failed", "Not stored", pending.words);
    return false;
  }

  /** The crew may have begun the next fish since the first try. @param {Pending} pending */
  #withPresentDrafts(pending) {
    pending.write.drafts = pending.write.drafts.map((step) => ({
      ...step,
      value: this.#store.drafts.get(step.key),
    }));
    return pending;
  }

  /** A database that is full leaves room in the browser's other storage. @param {Pending} pending */
  #note(pending) {
    this.#noted.add(pending);
    SHELVES.some((shelf) => writeNote(shelf, noteName(pending), pending));
  }

  /** @param {Pending} pending */
  #forget(pending) {
    this.#pending.delete(pending);
    if (this.#noted.delete(pending)) for (const shelf of SHELVES) writeNote(shelf, noteName(pending));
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

/** Entries are taken up in the order of these names, which is that in which they were made. @param {Pending} pending */
const noteName = ({ write }) => `unstored/${write.operations[0].id}`;
