import { Draft } from "./data/drafts.js";
import { Photos } from "./data/photos.js";
import { Season } from "./rules/season.js";
import { screenAt } from "./screens/routes.js";
import { ignoreBounce, watchForBounces } from "./ui/bounce.js";
import { watchCaret } from "./ui/caret.js";
import { fill, h, setAttribute, setHidden, setText } from "./ui/dom.js";
import { readNote, writeNote } from "./ui/notes.js";
import { placeIn, returnTo } from "./ui/place.js";
import { Recorder } from "./ui/recorder.js";
import { syncSummary } from "./ui/sync-words.js";
import { OfflineCopy } from "./ui/tablet.js";

/** @import { Store } from "./data/store.js" */
/** @import { Sync } from "./data/sync.js" */
/** @import { Place } from "./ui/place.js" */

/**
 * @typedef {object} Screen
 * @property {string} title
 * @property {string} [subtitle]
 * @property {string} [back]
 * @property {{label: string, href: string, current: boolean}[]} [tabs]
 * @property {HTMLElement} element
 * @property {() => void} refresh Draws the screen, at first and after any change.
 * @property {HTMLElement} [focus]
 * @property {(event: KeyboardEvent) => void} [onKey]
 * @property {(isRedrawn: boolean) => void} [close] `isRedrawn` if the crew stays, as when the set-up changes.
 */

// Screens that the crew visits and returns from.
const DETOUR = /^#\/(edit|status|handover|new\/\w+\/)/;
// A sheet's id, or the form of one that is being begun.
const SHEET = /^#\/(?:sheet|new(?=\/\w+$))\/([^/]+)/;

/** The frame round every screen: the bar above, the strip below, and the way from one screen to the next. */
export class App {
  /** @type {Screen | undefined} */
  #screen;
  /** @type {string | number | undefined} */
  #setupRevision;
  /** The address of the screen that is drawn. @type {string | undefined} */
  #address;
  /** The sheet that was last on screen. */
  #sheet = "";
  #previous = readNote("sessionStorage", "previous") ?? "";
  /** @type {Record<string, Place>} */
  #places = readNote("sessionStorage", "places") ?? {};
  #heading = h("div", { class: "heading" });
  #tabs = h("nav", { class: "tabs", "aria-label": "Parts of this sheet" });
  #status = h("a", { class: "status", href: "#/status" });
  #person = h("a", { class: "person", href: "#/handover" }, h("span"));
  /** @type {string | undefined} */
  #personName;
  #main = h("main");
  offlineCopy = new OfflineCopy();

  /** @param {Store} store @param {Sync} sync */
  constructor(store, sync) {
    this.store = store;
    this.sync = sync;
    this.season = new Season(store);
    this.recorder = new Recorder(store);
    this.photos = new Photos(store);
  }

  start() {
    const bar = h("header", { class: "bar" }, this.#heading, this.#tabs, this.#person, this.#status);
    document.body.replaceChildren(bar, this.#main, this.recorder.element);
    for (const source of [this.store, this.sync, this.photos, this.offlineCopy]) {
      source.addEventListener("change", () => this.refresh());
    }
    window.addEventListener("hashchange", ({ oldURL }) => {
      const { hash } = new URL(oldURL);
      if (!DETOUR.test(hash)) this.#previous = hash;
      this.show();
    });
    this.#main.addEventListener("input", () => this.recorder.fade());
    document.addEventListener("keydown", (event) => this.#onKey(event));
    window.addEventListener("pagehide", () => {
      this.#notePlace();
      writeNote("sessionStorage", "places", this.#places);
      writeNote("sessionStorage", "previous", this.#previous);
    });
    watchForBounces();
    watchCaret();
    this.recorder.resume();
    this.show();
  }

  /**
   * Where a screen keeps whatever is typed or chosen on it, until it is saved.
   * @template {object} Value
   * @param {string} name
   * @param {Value} blank What it holds before anything is typed.
   * @param {{id: string}} [record] The sheet or record that it belongs to, if not to the whole season.
   * @returns {Draft<Value>}
   */
  draft(name, blank, record) {
    const { seasonId, ledger, drafts } = this.store;
    // A sheet that two tablets began may take the other's id at a sync.
    const keys = (record ? ledger.namesOf(record.id).map((id) => `/${id}`) : [""]).map(
      (owner) => `${seasonId}/${name}${owner}`,
    );
    return new Draft(drafts, keys.find((key) => drafts.get(key)) ?? keys[0], blank);
  }

  /** Where a detour leads back to. */
  get previous() {
    return this.#previous || "#/";
  }

  /** Leave a finished screen, so that Back does not return to it. @param {string} address */
  leaveFor(address) {
    ignoreBounce();
    location.replace(address);
  }

  show() {
    const isRedrawn = this.#address === location.hash;
    const left = this.#notePlace();
    this.#screen?.close?.(isRedrawn);
    this.#address = location.hash;
    this.#noteSheet();
    this.#setupRevision = this.store.setup?.setup_revision;
    const screen = screenAt(this, location.hash);
    this.#screen = screen;
    document.title = `${screen.title} · Weirlog`;
    fill(
      this.#heading,
      screen.back && h("a", { class: "back", href: screen.back, "aria-label": "Back" }),
      h("h1", {}, screen.title, screen.subtitle && h("small", {}, screen.subtitle)),
    );
    const tabs = screen.tabs ?? [];
    fill(
      this.#tabs,
      ...tabs.map(({ label, href, current }) => h("a", { href, "aria-current": current && "page" }, label)),
    );
    this.#tabs.hidden = !tabs.length;
    this.#main.replaceChildren(screen.element);
    this.#main.scrollTop = 0;
    this.refresh();
    screen.focus?.focus({ preventScroll: true });
    const place = isRedrawn ? left : this.#places[this.#placeName];
    if (place) returnTo(this.#main, place, !isRedrawn);
  }

  #noteSheet() {
    const sheet = location.hash.match(SHEET)?.[1];
    if (!sheet) return;
    if (!this.store.setup || !this.store.ledger.namesOf(sheet).includes(this.#sheet))
      this.recorder.leaveSheet();
    this.#sheet = sheet;
  }

  #notePlace() {
    if (!this.#screen) return undefined;
    this.#places[this.#placeName] = placeIn(this.#main);
    return this.#places[this.#placeName];
  }

  /** A sheet's first tab has two addresses. */
  get #placeName() {
    return this.#screen?.tabs?.find(({ current }) => current)?.href ?? this.#address ?? "";
  }

  refresh() {
    if (this.#setupRevision !== this.store.setup?.setup_revision) {
      this.show();
      return;
    }
    const { tone, text } = syncSummary(this);
    setAttribute(this.#status, "data-tone", tone);
    setText(this.#status, text);
    this.#showPerson();
    this.#screen?.refresh();
  }

  #showPerson() {
    const name = (this.store.setup && this.store.person?.name) ?? "";
    if (name === this.#personName) return;
    this.#personName = name;
    const initials = name.split(/\s+/).map((word) => [...word][0]);
    setHidden(this.#person, !name);
    setText(this.#person.children[0], name);
    setAttribute(this.#person, "aria-label", `Recording as ${name}`);
    setAttribute(this.#person, "data-initials", initials.slice(0, 2).join("").toUpperCase());
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    if (event.target instanceof Element && event.target.closest("dialog")) return;
    const inProse = event.target instanceof HTMLInputElement && !("pad" in event.target.dataset);
    if ((event.ctrlKey || event.metaKey) && event.key === "z" && !inProse) {
      event.preventDefault();
      this.recorder.undo();
    } else if (!event.ctrlKey && !event.metaKey && !event.altKey) {
      this.#screen?.onKey?.(event);
    }
  }
}
