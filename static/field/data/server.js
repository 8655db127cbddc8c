const ROOT = "/api/v1/sync/";
const PATIENCE_MS = 60_000;

/** @typedef {"offline" | "signed_out" | "refused" | "failed"} Trouble */

export class SyncError extends Error {
  /** @param {Trouble} trouble @param {string} message */
  constructor(trouble, message) {
    super(message);
    this.trouble = trouble;
  }
}

/**
 * @param {string} path
 * @param {object} [body] JSON, or an ArrayBuffer of bytes.
 * @returns {Promise<any>}
 */
export async function askServer(path, body) {
  const token = document.cookie.match(/(?:^|; )csrftoken=([^;]*)/)?.[1] ?? "";
  const isBytes = body instanceof ArrayBuffer;
  const type = isBytes ? "application/octet-stream" : "application/json";
  const giveUp = new AbortController();
  const timer = setTimeout(() => giveUp.abort(), PATIENCE_MS);
  const response = await fetch(ROOT + path, {
    method: body ? "POST" : "GET",
    headers: { Accept: "application/json", "Content-Type": type, "X-CSRFToken": token },
    body: isBytes ? body : body && JSON.stringify(body),
    cache: "no-store",
    signal: giveUp.signal,
  }).catch(() => null);
  const reply = await response?.json().catch(() => null);
  clearTimeout(timer);
  // A reply cut short and a hotspot's own page both look like a success without JSON.
  if (!response || (response.ok && !reply)) throw new SyncError("offline", "The server cannot be reached.");
  if (response.ok) return reply;
  if (response.status === 401) throw new SyncError("signed_out", "The sign-in has ended.");
  const trouble = response.status === 403 || response.status === 404 ? "refused" : "failed";
  throw new SyncError(trouble, reply?.message ?? `The server answered with error ${response.status}.`);
}
