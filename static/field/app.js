import { Season } from "./rules/season.js";
import { screenAt } from "./screens/routes.js";
import { ignoreBounce, watchForBounces } from "./ui/bounce.js";
import { fill, h, setAttribute, setText } from "./ui/dom.js";
import { Recorder } from "./ui/recorder.js";
import { syncSummary } from "./ui/sync-words.js";
import { OfflineCopy } from "./ui/tablet.js";

/** @import { Store } from "./data/store.js" */
/** @import { Sync } from "./data/sync.js" */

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
 * @property {() => void} [close]
 */

// Screens that the crew visits and returns from.
const DETOUR = /^#\/(edit|status|new\/\w+\/)/;

/** The frame round every screen: the bar above, the strip below, and the way from one screen to the next. */
export class App {
  /** @type {Screen | undefined} */
  #screen;
  /** @type {string | number | undefined} */
  #setupRevision;
  #previous = "";
  #heading = h("div", { class: "heading" });
  #tabs = h("nav", { class: "tabs", "aria-label": "Parts of this sheet" });
  #status = h("a", { class: "status", href: "#/status" });
  #main = h("main");
  offlineCopy = new OfflineCopy();

  /** @param {Store} store @param {Sync} sync */
  constructor(store, sync) {
    this.store = store;
    this.sync = sync;
    this.season = new Season(store);
    this.recorder = new Recorder(store);
  }

  start() {
    const bar = h("header", { class: "bar" }, this.#heading, this.#tabs, this.#status);
    document.body.replaceChildren(bar, this.#main, this.recorder.element);
    for (const source of [this.store, this.sync, this.offlineCopy]) {
      source.addEventListener("change", () => this.refresh());
    }
    window.addEventListener("hashchange", ({ oldURL }) => {
      const { hash } = new URL(oldURL);
      if (!DETOUR.test(hash)) this.#previous = hash;
      this.show();
    });
    this.#main.addEventListener("input", () => this.recorder.fade());
    document.addEventListener("keydown", (event) => this.#onKey(event));
    watchForBounces();
    this.show();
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
    this.#screen?.close?.();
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
  }

  refresh() {
    if (this.#setupRevision !== this.store.setup?.setup_revision) {
      this.show();
      return;
    }
    const { tone, text } = syncSummary(this);
    setAttribute(this.#status, "data-tone", tone);
    setText(this.#status, text);
    this.#screen?.refresh();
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
