import { editorScreen, newRecordScreen } from "./editor.js";
import { handoverScreen } from "./handover.js";
import { homeScreen } from "./home.js";
import { logScreen } from "./log.js";
import { photoScreen, photosScreen } from "./photo.js";
import { listScreen, reviewScreen } from "./review.js";
import { seasonsScreen } from "./seasons.js";
import { sheetScreen } from "./sheet.js";
import { statusScreen } from "./status.js";
import { totalsScreen } from "./totals.js";

/** @import { App, Screen } from "../app.js" */

/**
 * Addresses live in the fragment, so the one cached page starts at any of them.
 * @param {App} app
 * @param {string} hash
 * @returns {Screen}
 */
export function screenAt(app, hash) {
  const [, name, subject = "", detail = ""] = hash.split("/");
  if (name === "status") return statusScreen(app);
  if (name === "seasons" || !app.store.setup) return seasonsScreen(app);
  if (name === "handover") return handoverScreen(app);
  const { ledger, forms } = app.season;
  const entry = ledger.get(subject);
  const form = Object.hasOwn(forms, subject) && !forms[subject].parents.length ? forms[subject] : null;
  if (name === "sheet" && entry) return sheetScreen(app, entry, detail);
  if (name === "totals") return totalsScreen(app, subject);
  if (name === "log" && forms.log_entry) return logScreen(app, subject);
  if (name === "edit" && entry?.form === "photo") return photoScreen(app, entry);
  if (form?.name === "photo") return photosScreen(app);
  if (name === "edit" && entry) return editorScreen(app, entry);
  if (name === "new" && form) return newRecordScreen(app, form, ledger.get(detail));
  if (name === "list" && form) return listScreen(app, form);
  if (name === "review") return reviewScreen(app, subject);
  return homeScreen(app);
}
