/** The state of sync, in the crew's words. */

import { grouped } from "../rules/values.js";

/** @import { App } from "../app.js" */
/** @import { Notice } from "../data/types.js" */

export const SIGN_IN = "/accounts/sign-in/?next=/field/";

const TROUBLES = { offline: "Offline", signed_out: "Signed out", refused: "Refused", failed: "Sync fault" };

/** @param {App} app @returns {{tone: string, text: string}} */
export function syncSummary({ store, sync, photos }) {
  const pictures = photos.waiting.length;
  const trouble = sync.state === "online" || sync.state === "unknown" ? "" : TROUBLES[sync.state];
  const parts = [
    trouble,
    store.waiting && `${grouped(store.waiting)} waiting`,
    !store.waiting && pictures && `${grouped(pictures)} ${pictures > 1 ? "photos" : "photo"} waiting`,
    store.held && `${grouped(store.held)} held`,
  ];
  const needsSomeone = store.held || (trouble && sync.state !== "offline");
  const calm = store.lacksRecords ? "Fetching records" : sync.state === "online" ? "All sent" : "Connecting";
  const tone = needsSomeone
    ? "attention"
    : calm !== "All sent" || store.waiting || pictures
      ? "waiting"
      : "sent";
  return {
    tone,
    text: parts.filter(Boolean).join(" · ") || calm,
  };
}

/** @param {App} app @returns {Notice[]} */
export function syncNotices({ store, sync }) {
  if (store.lacksRecords && sync.state === "offline") {
    const text =
      "This season's tags and punch schedule have not all arrived. You can work, but connect when you can.";
    return [{ level: "warning", text }];
  }
  const safe = "Entries stay on this tablet until they are sent.";
  if (sync.state === "offline") return [{ level: "info", text: `Offline. Keep working. ${safe}` }];
  if (sync.state === "signed_out") return [{ level: "warning", text: `Signed out. ${safe}` }];
  return sync.message ? [{ level: "warning", text: `${sync.message} ${safe}` }] : [];
}

/** @returns {Notice[]} */
export function plainHttpNotices() {
  const text =
    "This address is not https. Saving and sync work, but the app cannot start without the network, " +
    "be installed, use GPS or keep the screen awake. Leave it open while you are out of range.";
  return isSecureContext ? [] : [{ level: "warning", text }];
}
