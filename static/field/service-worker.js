/** Serves the app with no network. The server writes `self.APP = {version, files}` above this line. */

const worker = /** @type {ServiceWorkerGlobalScope & {APP: {version: string, files: string[]}}} */ (
  /** @type {unknown} */ (self)
);
const SHELL = "/field/";
const PREFIX = "weirlog-field-";
const CACHE = PREFIX + worker.APP.version;

/** `addAll` keeps every file or none, so a version that is half fetched never takes over. */
async function keepWhole() {
  const shell = await fetch(SHELL, { cache: "no-cache" });
  if (!shell.ok || !(await shell.clone().text()).includes(worker.APP.version)) {
    throw new Error("The server moved to another version during the download.");
  }
  const cache = await caches.open(CACHE);
  await cache.addAll(worker.APP.files);
  await cache.put(SHELL, shell);
}

async function dropOlderVersions() {
  const older = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== CACHE);
  await Promise.all(older.map((name) => caches.delete(name)));
  await worker.clients.claim();
}

worker.addEventListener("install", (event) => event.waitUntil(keepWhole()));
worker.addEventListener("activate", (event) => event.waitUntil(dropOlderVersions()));
worker.addEventListener("message", () => worker.skipWaiting());

worker.addEventListener("fetch", (event) => {
  const { pathname, search } = new URL(event.request.url);
  if (event.request.method !== "GET") return;
  if (`${pathname}/` === SHELL) {
    event.respondWith(Response.redirect(SHELL + search));
  } else if (pathname === SHELL || worker.APP.files.includes(pathname)) {
    const kept = caches.match(pathname, { cacheName: CACHE, ignoreVary: true });
    event.respondWith(kept.then((response) => response ?? fetch(event.request)));
  }
});
