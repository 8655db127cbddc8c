/** What the app asks of the tablet itself: its display, its storage, its GPS and its offline copy. */

/** @type {Record<string, string>} */
const chosen = {};

/** @param {"theme" | "sound"} name */
export function preference(name) {
  chosen[name] ??= localStorage.getItem(`weirlog-${name}`) ?? { theme: "day", sound: "on" }[name];
  return chosen[name];
}

/** @param {"theme" | "sound"} name @param {string} value */
export function setPreference(name, value) {
  chosen[name] = value;
  applyTheme();
  try {
    localStorage.setItem(`weirlog-${name}`, value);
  } catch {
    // With storage full, the choice lasts until the app closes.
  }
}

export function applyTheme() {
  document.documentElement.dataset.theme = preference("theme");
}

/** @type {Promise<void> | null} */
let wakeLock = null;

/** The browser lets go of the lock whenever the app is hidden, so call this at every tap. */
export function keepAwake() {
  const forget = () => {
    wakeLock = null;
  };
  if (wakeLock) return;
  wakeLock = navigator.wakeLock
    ?.request("screen")
    .then((lock) => lock.addEventListener("release", forget), forget);
}

/**
 * @param {(position: {latitude: string, longitude: string, position_accuracy: string} | null, words: string) => void} onChange
 * @returns {() => void} Stops watching.
 */
export function watchPosition(onChange) {
  if (!isSecureContext || !navigator.geolocation) {
    onChange(null, "GPS needs an https address. Type the position from a handheld.");
    return () => {};
  }
  onChange(null, "Waiting for GPS…");
  const watch = navigator.geolocation.watchPosition(
    ({ coords }) => {
      const position = {
        latitude: coords.latitude.toFixed(5),
        longitude: coords.longitude.toFixed(5),
        position_accuracy: String(Math.ceil(coords.accuracy)),
      };
      onChange(position, `GPS position, to within ${position.position_accuracy} m.`);
    },
    (error) => {
      const denied = error.code === error.PERMISSION_DENIED;
      onChange(
        null,
        denied ? "GPS is not allowed for this app. Allow it, or type the position." : "No GPS fix yet.",
      );
    },
    { enableHighAccuracy: true, maximumAge: 10_000 },
  );
  return () => navigator.geolocation.clearWatch(watch);
}

/** The app's own files, kept for a cold start with no network. Fires "change". */
export class OfflineCopy extends EventTarget {
  /** @type {ServiceWorkerRegistration | undefined} */
  #registration;
  isPersistent = false;

  get isReady() {
    return Boolean(this.#registration?.active);
  }

  get hasUpdate() {
    return this.isReady && Boolean(this.#registration?.waiting);
  }

  async start() {
    const tell = () => this.dispatchEvent(new Event("change"));
    navigator.storage?.persist?.().then((granted) => {
      this.isPersistent = granted;
      tell();
    });
    const registration = await navigator.serviceWorker
      ?.register("/field/service-worker.js", { scope: "/field" })
      .catch(() => navigator.serviceWorker.getRegistration());
    const follow = () => registration?.installing?.addEventListener("statechange", tell);
    registration?.addEventListener("updatefound", follow);
    this.#registration = registration;
    follow();
    tell();
  }

  lookForUpdate() {
    this.#registration?.update().catch(() => {});
  }

  useUpdate() {
    const worker = this.#registration?.waiting;
    worker?.addEventListener("statechange", () => worker.state === "activated" && location.reload());
    worker?.postMessage("take over");
  }
}
