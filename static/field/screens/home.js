import { fullDate } from "../rules/calendar.js";
import { newestFirst, placeText } from "../rules/describe.js";
import { tagsOut } from "../rules/radio-tags.js";
import { grouped } from "../rules/values.js";
import { clockNotices } from "../rules/warnings.js";
import { button, card, fill, h } from "../ui/dom.js";
import { badge } from "../ui/lines.js";
import { noticeElement } from "../ui/notices.js";
import { plainHttpNotices, SIGN_IN, syncNotices } from "../ui/sync-words.js";

/** @import { App, Screen } from "../app.js" */
/** @import { Entry, Form } from "../data/types.js" */
/** @import { Season } from "../rules/season.js" */

/** The forms that each kind of study uses daily. @type {Record<string, string[]>} */
const DAILY_FORMS = {
  weir: ["weir_day", "capture_event"],
  two_event: ["capture_event", "weir_day"],
  open_population: ["capture_event", "spawner_survey"],
  smolt_trap: ["trap_check", "efficiency_release", "retention_check"],
  surveys: ["spawner_survey"],
};

/** @param {App} app @returns {Screen} */
export function homeScreen(app) {
  const { season, sync, offlineCopy } = app;
  const { project, project_name, year, simulated, kind } = season.rules;
  const element = h("div", { class: "page" });
  const daily = (DAILY_FORMS[kind] ?? []).map((name) => season.forms[name]);
  const standalone = season.setup.forms.filter((form) => !form.parents.length);

  function refresh() {
    const notices = [...syncNotices(app), ...clockNotices(season), ...plainHttpNotices()];
    if (season.rules.locked) {
      notices.push({
        level: "warning",
        text: "This season is locked. New entries are held for a biologist.",
      });
    }
    const sheets = standalone
      .filter((form) => season.lineForms(form.name).length)
      .flatMap((form) => season.ledger.live(`form/${form.name}`))
      .filter(({ values }) => values.date === season.today);
    const link = (/** @type {string} */ href, /** @type {string} */ label) =>
      h("a", { class: "button", href }, label);
    fill(
      element,
      notices.map((notice) => noticeElement(notice)),
      sync.state === "signed_out" && h("a", { class: "button primary", href: SIGN_IN }, "Sign in"),
      offlineCopy.hasUpdate && button("Restart with the new version", () => offlineCopy.useUpdate()),
      card(
        fullDate(season.today),
        h(
          "div",
          { class: "tiles" },
          newestFirst(season, sheets).map((sheet) => sheetTile(season, sheet)),
          daily.filter((form) => canStart(season, form, sheets)).map(startTile),
          tagsOut(season, season.today).length > 0 && startTile(season.forms.tracking_survey),
        ),
        h(
          "div",
          { class: "links even" },
          kind !== "surveys" && link("#/totals", "Totals to radio in"),
          season.forms.log_entry && link("#/log", "Day log"),
          link("#/review", "Review the day"),
        ),
      ),
      card(
        "All forms",
        h(
          "div",
          { class: "links" },
          standalone.map(({ name, plural }) => link(`#/list/${name}`, plural)),
        ),
      ),
      h(
        "div",
        { class: "links" },

        link("#/status", "Sync and settings"),
        link("#/seasons", "Change season"),
        sync.state === "online" && link(`/field/p/${project}/${year}/blank/`, "Paper forms"),
        sync.state === "online" && link(`/p/${project}/${year}/`, "Dashboard"),
      ),
    );
  }

  return {
    title: `${project_name} ${year}`,
    subtitle: simulated ? "Simulated data" : "Weirlog",
    element,
    refresh,
  };
}

/** Each weir has one sheet a day. @param {Season} season @param {Form} form @param {Entry[]} sheets */
function canStart(season, form, sheets) {
  if (form.name !== "weir_day") return true;
  const weirs = season.setup.sites.filter(({ kind, retired }) => kind === "weir" && !retired);
  const isOpen = (/** @type {string} */ id) =>
    sheets.some((sheet) => sheet.form === form.name && sheet.values.site === id);
  if (weirs.length) return weirs.some(({ id }) => !isOpen(id));
  return season.rules.kind === "weir" || season.rules.protocol.tags_at_weir;
}

/** @param {Form} form */
function startTile({ name, label, help }) {
  const title = h("strong", {}, `New ${label.toLowerCase()}`);
  return h(
    "a",
    { class: "tile start", href: `#/new/${name}` },
    title,
    h("small", {}, help.replace(/\. .*/, ".")),
  );
}

/** @param {Season} season @param {Entry} sheet */
function progressOf(season, sheet) {
  const lines = season.ledger.live(`lines/${sheet.id}`);
  /** @param {string} name @param {string} words @param {Entry[]} some */
  function total(name, words, some = lines) {
    const counts = some.flatMap(({ values }) => values[name] ?? []);
    return counts.length ? `${grouped(counts.reduce((sum, count) => sum + count, 0))} ${words}` : "";
  }
  if (sheet.form === "tracking_survey") return `${grouped(lines.length)} heard`;
  if (sheet.form === "spawner_survey")
    return ["live", "dead", "redds"].flatMap((name) => total(name, name) || []).join(" · ");
  const fish = lines.filter(({ form }) => form === "fish");
  return total("count", "fish sampled", fish) || "0 fish sampled";
}

/** @param {Season} season @param {Entry} sheet */
function sheetTile(season, sheet) {
  const progress = progressOf(season, sheet);
  const facts = [season.forms[sheet.form].label, sheet.values.time, progress].filter(Boolean).join(" · ");
  const title = h("strong", {}, placeText(season, sheet));
  const unsent = season.ledger.filed(`lines/${sheet.id}`).find(({ state }) => state);
  return h(
    "a",
    { class: "tile open", href: `#/sheet/${sheet.id}` },
    title,
    h("small", {}, facts),
    badge({ ...sheet, state: sheet.state ?? unsent?.state }),
  );
}
