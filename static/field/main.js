import { App } from "./app.js";
import { Store } from "./data/store.js";
import { Sync } from "./data/sync.js";
import { h } from "./ui/dom.js";
import { readNote, writeNote } from "./ui/notes.js";
import { unlockSound } from "./ui/sounds.js";
import { applyTheme, keepAwake } from "./ui/tablet.js";

// A run of taps goes in one request.
const SEND_DELAY_MS = 1500;
const POLL_MS = 15_000;
const UPDATE_CHECK_MS = 3_600_000;

/** Safari has no background sync, so the open app keeps trying. @param {App} app */
function keepInStep(app) {
  const { store, sync, recorder, offlineCopy } = app;
  sync.afterRecords((seasons) => app.photos.send(seasons));
  let sending = 0;
  recorder.addEventListener("saved", () => {
    if (sending) return;
    sending = window.setTimeout(() => {
      sending = 0;
      sync.run();
    }, SEND_DELAY_MS);
  });
  const catchUp = () => {
    app.refresh();
    if (!document.hidden || store.waiting || app.photos.waiting.length) sync.run();
  };
  for (const event of ["online", "offline", "pageshow"]) window.addEventListener(event, catchUp);
  document.addEventListener("visibilitychange", catchUp);
  setInterval(catchUp, POLL_MS);
  setInterval(() => offlineCopy.lookForUpdate(), UPDATE_CHECK_MS);
}

/** The last keys before a reload may not have reached the database. @param {Store} store */
function keepDraftsThroughReload({ drafts }) {
  const forget = () => writeNote("sessionStorage", "drafts");
  for (const { key, value } of readNote("sessionStorage", "drafts") ?? []) drafts.keep(key, value);
  forget();
  window.addEventListener("pageshow", forget);
  window.addEventListener("pagehide", () => writeNote("sessionStorage", "drafts", drafts.own));
}

/** Open the season that a dashboard's link names, or the only one there is. @param {App} app */
async function chooseSeason({ store, sync }) {
  const asked = new URLSearchParams(location.search).get("season");
  const { seasons } = store;
  const season = asked ?? (!store.setup && seasons.length === 1 ? seasons[0].id : null);
  if (!season) return;
  // The list of seasons is on screen if this fails.
  if (season !== store.seasonId || !store.setup) await sync.choose(season).catch(() => {});
  if (asked && asked === store.seasonId) history.replaceState(null, "", location.pathname + location.hash);
}

async function start() {
  applyTheme();
  const store = new Store("weirlog");
  keepDraftsThroughReload(store);
  await store.open();
  const app = new App(store, new Sync(store));
  if (store.settings.has(`setup/${new URLSearchParams(location.search).get("season")}`))
    await chooseSeason(app);
  await app.photos.load().catch(() => {});
  app.start();
  for (const event of ["pointerup", "keyup"]) {
    document.addEventListener(event, unlockSound, { capture: true });
    document.addEventListener(event, keepAwake, { capture: true });
  }
  keepAwake();
  keepInStep(app);
  app.offlineCopy.start();
  await app.sync.run();
  const before = store.seasonId;
  await chooseSeason(app);
  if (store.seasonId === before) return;
  app.show();
  await app.sync.run();
}

start().catch((error) => {
  const advice =
    "Weirlog cannot open this tablet's storage. Leave private browsing, or free some space, and reload.";
  document.body.replaceChildren(h("main", { class: "page" }, h("h1", {}, advice), h("p", {}, String(error))));
});
