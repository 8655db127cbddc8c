let lastTime = 0;

/** @param {string} id */
export const tellsTime = (id) => id[14] === "7";

/** Have later ids sort after this one, even if the clock has been put back. @param {string} id */
export function followId(id) {
  lastTime = Math.max(lastTime, Number.parseInt(id.slice(0, 13).replace("-", ""), 16) || 0);
}

/**
 * A version 7 UUID, which sorts by the time it was made. `crypto.randomUUID` is missing on plain HTTP.
 * @returns {string}
 */
export function newId() {
  const bytes = crypto.getRandomValues(new Uint8Array(10));
  bytes[0] = (bytes[0] & 0x0f) | 0x70;
  bytes[2] = (bytes[2] & 0x3f) | 0x80;
  lastTime = Math.max(lastTime + 1, Date.now());
  const time = lastTime.toString(16).padStart(12, "0");
  const random = Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
  return (time + random).replace(/(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
}
