/** Typing that has not been saved yet. It outlasts a reload, a sync and a change of screen. */

import { answer, readAll } from "./database.js";
import { newId } from "./ids.js";

/** @import { Values } from "./types.js" */

/**
 * What becomes of a draft once an entry is saved. The two reach the disk together.
 * @typedef {object} DraftStep
 * @property {string} key
 * @property {Values} [value] Without one, the draft is gone.
 * @property {string} [token] That of the typing which the entry was made from. It can be saved only once.
 */

/** Every draft on the tablet. What was typed in this tab outranks what another tab has stored. */
export class Drafts {
  /** @type {Map<string, Values | undefined>} */
  #stored = new Map();
  /** @type {Map<string, Values | undefined>} */
  #own = new Map();
  #write;

  /** @param {(step: DraftStep) => Promise<unknown>} write Puts a step on disk. */
  constructor(write) {
    this.#write = write;
  }

  /** @param {string} key */
  get(key) {
    return this.#own.has(key) ? this.#own.get(key) : this.#stored.get(key);
  }

  /** @param {string} key @param {Values | undefined} value */
  keep(key, value) {
    this.hold({ key, value });
    // A draft is no field data yet, so a full disk must not stop entry here.
    this.#write({ key, value }).catch(() => {});
  }

  /** Take a step at once, while the disk works. @param {DraftStep} step */
  hold({ key, value }) {
    this.#own.set(key, value);
  }

  /** The step is on disk, where other tabs may now move it on. @param {DraftStep} step */
  settle({ key, value }) {
    this.#stored.set(key, value);
    if (this.#own.get(key) === value) this.#own.delete(key);
  }

  /** What this tab has typed, for a page that is closing before the disk can answer. */
  get own() {
    return Array.from(this.#own, ([key, value]) => ({ key, value }));
  }

  /** Read the disk afresh, less whatever any tab has saved. @param {Record<string, IDBObjectStore>} tables */
  async load({ drafts, tokens }) {
    const stored = await readAll(drafts);
    const held = [...stored.values(), ...this.#own.values()].flatMap((value) => value?.token ?? []);
    const spent = new Set(await Promise.all(held.map((token) => answer(tokens.getKey(token)))));
    this.#stored = stored;
    for (const kept of [this.#stored, this.#own]) {
      for (const [key, value] of kept) if (value?.token && spent.has(value.token)) kept.delete(key);
    }
  }
}

/** @param {IDBObjectStore} table @param {DraftStep} step */
export function writeDraft(table, { key, value }) {
  if (value) table.put(value, key);
  else table.delete(key);
}

/**
 * One screen's draft. Read `value` at every draw and keep no copy, since another tab may save it.
 * @template {object} Value Plain data, with no property named `token`.
 */
export class Draft {
  #drafts;
  #key;
  #blank;

  /** @param {Drafts} drafts @param {string} key @param {Value} blank */
  constructor(drafts, key, blank) {
    this.#drafts = drafts;
    this.#key = key;
    this.#blank = blank;
  }

  get isKept() {
    return Boolean(this.#drafts.get(this.#key));
  }

  /** @returns {Value} */
  get value() {
    const { token: _token, ...kept } = this.#drafts.get(this.#key) ?? {};
    return { ...this.#blank, ...kept };
  }

  /** @param {Partial<Value>} changes */
  set(changes) {
    const token = this.#drafts.get(this.#key)?.token ?? newId();
    this.#drafts.keep(this.#key, { ...this.value, ...changes, token });
  }

  clear() {
    this.#drafts.keep(this.#key, undefined);
  }

  /** For `Recorder.save`, when the entry is made from this typing. @param {Value} [next] @returns {DraftStep} */
  saved(next) {
    return { key: this.#key, value: next, token: this.#drafts.get(this.#key)?.token };
  }

  /** For `Recorder.save`, when the entry only moves this draft on. @param {Value} next @returns {DraftStep} */
  movedTo(next) {
    return { key: this.#key, value: next };
  }
}

/**
 * Version 1.0.0 kept typing with the season's draft. The first sheet to open takes it.
 * @template {{typed: Values}} Shared
 * @param {Draft<Shared>} shared
 * @param {Draft<{typed: Values}>} own
 * @param {Values} implied What that version took as typed.
 */
export function takeOverTyping(shared, own, implied = {}) {
  const { typed } = shared.value;
  if (own.isKept || !Object.keys(typed).length) return;
  own.set({ typed: { ...implied, ...typed } });
  shared.set({ ...shared.value, typed: {} });
}
