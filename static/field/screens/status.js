/** Where every entry stands, and the tablet's own settings. */

import { roughSpan } from "../rules/calendar.js";
import { lineText } from "../rules/describe.js";
import { grouped } from "../rules/values.js";
import { chips } from "../ui/controls.js";
import { button, card, fill, h } from "../ui/dom.js";
import { noticeElement } from "../ui/notices.js";
import { plainHttpNotices, SIGN_IN, syncNotices } from "../ui/sync-words.js";
import { preference, setPreference } from "../ui/tablet.js";

/** @import { App, Screen } from "../app.js" */
/** @import { Queued } from "../data/types.js" */

const LISTED = 30;

/** @param {App} app @returns {Screen} */
export function statusScreen(app) {
  const { store, sync, photos } = app;
  const standing = h("div", { class: "stack" });
  const disputes = h("div", { class: "stack" });
  const abilities = h("div", { class: "stack" });

  /** @param {number} part */
  async function saveQueue(part) {
    const file = await photos.queueFiles()[part]();
    const link = h("a", { href: URL.createObjectURL(file), download: file.name });
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  }

  function refresh() {
    const syncedAt = store.settings.get("synced_at");
    const user = store.settings.get("account")?.user;
    const pictures = photos.waiting.length;
    const files = photos.notes.size ? photos.queueFiles().length : 1;
    const age =
      syncedAt && Date.now() - syncedAt < 60_000 ? "just now" : `${roughSpan(Date.now() - syncedAt)} ago`;
    fill(
      standing,
      syncNotices(app).map((notice) => noticeElement(notice)),
      counts(app),
      pictures > 0 && h("p", {}, `Photos that are only on this tablet: ${grouped(pictures)}.`),
      [...new Set(Array.from(photos.refusals.values(), ({ message }) => message))].map((message) =>
        noticeElement({
          level: "warning",
          text: `A photo was not taken in, and will be tried again. ${message}`,
        }),
      ),
      h("p", {}, syncedAt ? `Last synced ${age}, as ${user?.name || user?.username}.` : "Never synced."),
      h(
        "div",
        { class: "links" },
        sync.state === "signed_out" && h("a", { class: "button primary", href: SIGN_IN }, "Sign in"),
        button("Sync now", () => sync.run(), { class: "primary" }),
        Array.from({ length: files }, (_, part) => {
          const label =
            files > 1 ? `Save the queue: file ${part + 1} of ${files}` : "Save the queue to a file";
          return button(label, () => saveQueue(part), { disabled: !store.waiting && !pictures });
        }),
      ),
      h(
        "p",
        { class: "help" },
        `If this tablet cannot connect, carry the file to ${location.origin}/field/queue/.`,
      ),
    );
    const held = [...store.queue.values()].filter(({ result }) => result?.status === "held");
    fill(
      disputes,
      answers(app, "Held for review", "The server has these safe, but they do not count yet.", held),
      answers(
        app,
        "Changed on two tablets",
        "The server keeps both values for a biologist.",
        store.settings.get("conflicts"),
      ),
    );
    fill(abilities, readiness(app));
  }

  const name = h("input", {
    name: "device",
    "data-replace": true,
    value: store.device.name,
    maxlength: 80,
    oninput: () =>
      name.value.trim() && store.remember("device", { ...store.device, name: name.value.trim() }),
  });
  const settings = h(
    "div",
    { class: "line" },
    setting("Display", "theme", { day: "Day", glare: "Glare", night: "Night" }),
    setting("Sound", "sound", { on: "On", off: "Off" }),
    h("label", { class: "control" }, h("span", {}, "This tablet's name"), name),
  );
  const element = h(
    "div",
    { class: "page" },
    card("Entries", standing),
    disputes,
    card("This tablet", settings, abilities),
  );
  return { title: "Sync and settings", back: app.previous, element, refresh };
}

/** @param {App} app */
function counts({ store }) {
  const saved = (store.settings.get("sent") ?? 0) + store.queue.size;
  /** @type {[string, number, string][]} */
  const figures = [
    ["Saved", saved, "on this tablet, in all"],
    ["Waiting", store.waiting, "only on this tablet"],
    ["Sent", saved - store.waiting - store.held, "on the server"],
    ["Held", store.held, "on the server, for review"],
  ];
  const figure = (/** @type {[string, number, string]} */ [label, count, meaning]) =>
    h("div", {}, h("dt", {}, label), h("dd", {}, grouped(count)), h("dd", { class: "help" }, meaning));
  return h("dl", { class: "figures large" }, figures.map(figure));
}

/** @param {App} app @param {string} title @param {string} meaning @param {Queued[]} operations */
function answers({ season }, title, meaning, operations = []) {
  const item = (/** @type {Queued} */ { form, record, values, result }) => {
    const words = season.forms[form]
      ? lineText(season, form, season.ledger.get(record)?.values ?? values)
      : form;
    return h("div", { class: "row" }, h("span", {}, words, h("em", {}, result?.message)));
  };
  const items = operations.slice(-LISTED).reverse().map(item);
  return items.length > 0 && card(title, h("p", {}, meaning), h("div", { class: "rows" }, items));
}

/** @param {App} app */
function readiness({ offlineCopy }) {
  if (!isSecureContext) return plainHttpNotices().map((notice) => noticeElement(notice));
  const installed = matchMedia("(display-mode: standalone)").matches;
  const facts = [
    offlineCopy.isReady
      ? "Ready to start with no network."
      : "Not ready to start offline yet. Stay in range a moment.",
    installed
      ? "Installed on the home screen."
      : "To install: Share, then Add to Home Screen on an iPad; the browser's menu, then Install on Android. Sync first.",
    offlineCopy.isPersistent
      ? "The browser has promised to keep this app's storage."
      : "The browser may clear an unused app's storage, Safari after seven days. Install it, and sync when you can.",
    navigator.wakeLock
      ? "The screen stays awake while the app is open."
      : "This browser cannot keep the screen awake.",
  ];
  return [
    h("ul", {}, ...facts.map((fact) => h("li", {}, fact))),
    offlineCopy.hasUpdate && button("Restart with the new version", () => offlineCopy.useUpdate()),
  ];
}

/** @param {string} label @param {"theme" | "sound"} name @param {Record<string, string>} options */
function setting(label, name, options) {
  const control = chips(label, Object.entries(options), (value) => {
    if (value) setPreference(name, value);
    control.show(preference(name));
  });
  control.show(preference(name));
  return control.element;
}
