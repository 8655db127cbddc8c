/** What the crew radios in: today, by hour, and the season to date, for every species. */

import { fullDate, isDate, roughSpan, shortDate } from "../rules/calendar.js";
import { valueText } from "../rules/describe.js";
import { byDay, byHour, sourcesOf, speciesAt } from "../rules/summary.js";
import { SET_KINDS, statusOf } from "../rules/totals.js";
import { grouped } from "../rules/values.js";
import { menu } from "../ui/controls.js";
import { daySteps } from "../ui/day-steps.js";
import { card, fill, h, setHidden } from "../ui/dom.js";
import { noticeElement } from "../ui/notices.js";

/** @import { App, Screen } from "../app.js" */
/** @import { Day, Source } from "../rules/summary.js" */
/** @import { Season } from "../rules/season.js" */

const STALE_MS = 120_000;

/** @type {Record<string, string>} */
const HELP = {
  weir_day:
    "Counts are of the run, with the sampled fish and any that were estimated by eye. Fish passed down are not subtracted.",
  trap_check: "Counts are of juveniles, with the sampled fish. They are the catch, not an estimate.",
  capture_event: "Every fish handled in a set is here, with recaptures and bycatch. This is not an estimate.",
};

/** @param {number | null} count */
const figure = (count) => (count === null ? "—" : grouped(count).replace("-", "−"));

/** @param {App} app @param {string} asked A date, or blank for whichever is today. @returns {Screen} */
export function totalsScreen(app, asked) {
  const { season, store } = app;
  const chosen = app.draft("totals", { source: "" });
  // The kind is not kept: the next morning's call must not begin with yesterday's mortalities.
  let kind = "";
  const choosers = h("div", { class: "line" });
  let choosersFor = "";
  // Each is drawn again only when it changes, which would lose how far it was scrolled.
  const [notices, first, second, third] = Array.from({ length: 4 }, () => h("div", { class: "stack" }));
  const steps = h("div", { class: "links" });

  /** @param {Source[]} sources @param {Source} source @param {[string, string][]} kinds */
  function drawChoosers(sources, source, kinds) {
    const state = [...sources.map(({ key }) => key), source.key].join();
    if (state === choosersFor) return;
    choosersFor = state;
    /** @param {string} key */
    const choosePlace = (key) => {
      chosen.set({ source: key });
      refresh();
    };
    /** @param {string} value */
    const chooseKind = (value) => {
      kind = value;
      refresh();
    };
    const where = menu(
      "Place",
      () => sources.map((each) => [each.key, nameOf(season, each)]),
      choosePlace,
      null,
    );
    const what = menu("Kind", () => kinds, chooseKind, null);
    where.show(source.key);
    what.show(kind);
    setHidden(where.element, sources.length < 2);
    choosers.replaceChildren(where.element, what.element);
  }

  function refresh() {
    const date = isDate(asked) ? asked : season.today;
    const sources = sourcesOf(season);
    const source = sources.find(({ key }) => key === chosen.value.source) ?? sources.at(0);
    fill(steps, daySteps("totals", date));
    if (!source)
      return fill(first, h("p", { class: "empty" }, "There is no weir day, trap check or set yet."));
    const kinds = kindsAt(season, source);
    if (!kinds.some(([value]) => value === kind)) kind = kinds[0][0];
    drawChoosers(sources, source, kinds);
    const species = speciesAt(season, source);
    const days = byDay(season, source, kind, date);
    const day = days[days.length - 1];
    const title = `${kinds.find(([value]) => value === kind)?.[1]}, ${nameOf(season, source)}`;
    fill(notices, ...doubts(app).map((text) => noticeElement({ level: "warning", text })));
    fill(first, card(title, headline(season, day, species), h("p", { class: "help" }, HELP[source.form])));
    fill(second, source.form === "weir_day" && day.sheets.length > 0 && hourly(day, species));
    fill(third, card("By day", daily(season, days, species)));
  }

  /** @param {Day} day @param {string[]} species */
  function hourly({ sheets: [sheet], daily: counts }, species) {
    const queue = [...store.queue.values()].filter((operation) => operation.season === store.seasonId);
    const columns = species.map((each) => byHour(season, sheet, { species: each, kind }, queue));
    const busy = [...Array(24).keys()].filter((hour) => columns.some(({ hours }) => hours[hour]));
    const most = Math.max(1, ...columns.flatMap(({ hours }) => hours));
    const rows = [];
    for (let hour = busy[0]; hour <= busy[busy.length - 1]; hour++) {
      const label = `${String((hour + season.rules.cutover_hour) % 24).padStart(2, "0")}:00`;
      rows.push(
        row(
          label,
          columns.map(({ hours }) => barCell(hours[hour], most)),
        ),
      );
    }
    if (columns.some(({ rest }) => rest))
      rows.push(
        row(
          "No time, or corrected",
          columns.map(({ rest }) => cell(rest)),
        ),
      );
    const total = h(
      "tfoot",
      {},
      row(
        "Day",
        species.map((each) => cell(counts[each])),
      ),
    );
    const head = [
      heads(
        "Hour",
        species.map((each) => season.codeLabel("species", each)),
      ),
    ];
    return rows.length > 0 && card("By hour", table("By hour", head, rows, total));
  }

  const element = h("div", { class: "page totals" }, choosers, notices, first, second, third, steps);
  return {
    title: "Totals",
    subtitle: isDate(asked) ? fullDate(asked) : "To radio in",
    back: "#/",
    element,
    refresh,
  };
}

/** @param {Season} season @param {Source} source */
const nameOf = (season, { form, site }) =>
  site ? valueText(season, season.field(form, "site"), site) : "All sets";

/** @param {Season} season @param {Source} source */
function kindsAt(season, { form }) {
  const counts = season.lineForms(form).find(({ tally }) => tally);
  return counts ? season.options(season.field(counts.name, "kind")) : Object.entries(SET_KINDS);
}

/** Why these figures may be short. @param {App} app */
function doubts({ store }) {
  if (store.lacksRecords)
    return ["This season's records have not all arrived, so these totals may be short."];
  const age = Date.now() - (store.settings.get("synced_at") ?? Date.now());
  return age > STALE_MS
    ? [`The last sync was ${roughSpan(age)} ago. Other tablets' later counts are not here.`]
    : [];
}

/** @param {Season} season @param {Day} day @param {string[]} species */
function headline(season, { date, sheets, daily: counts, cumulative }, species) {
  const when = date === season.today ? "Today" : shortDate(date);
  const rows = species.map((each) =>
    row(season.codeLabel("species", each), [cell(counts[each]), cell(cumulative[each])]),
  );
  const status = statusOf(season, sheets);
  const element = table("Totals", [heads(status, [when, "Season"])], rows);
  element.classList.add("headline");
  return element;
}

/** @param {Season} season @param {Day[]} days @param {string[]} species */
function daily(season, days, species) {
  const names = species.map((each) =>
    h("th", { colspan: 2, scope: "colgroup" }, season.codeLabel("species", each)),
  );
  const head = [
    h("tr", {}, h("td"), names),
    heads(
      "Date",
      species.flatMap(() => ["Day", "Season"]),
    ),
  ];
  const rows = [...days].reverse().map(({ date, sheets, daily: counts, cumulative }) => {
    const cells = species.flatMap((each) => [cell(counts[each]), cell(cumulative[each], "cumulative")]);
    return row([shortDate(date), h("small", {}, statusOf(season, sheets))], cells);
  });
  return table("By day", head, rows);
}

/** It scrolls sideways by itself where there are many species. @param {string} name @param {HTMLElement[]} head @param {HTMLElement[]} rows @param {HTMLElement} [foot] */
const table = (name, head, rows, foot) =>
  h(
    "section",
    { class: "scrolling", tabindex: 0, "aria-label": name },
    h("table", {}, h("thead", {}, head), h("tbody", {}, rows), foot),
  );

/** @param {string} corner @param {string[]} labels */
const heads = (corner, labels) =>
  h("tr", {}, h("td", {}, corner), ...labels.map((label) => h("th", { scope: "col" }, label)));

/** @param {string | (string | HTMLElement)[]} label @param {HTMLElement[]} cells */
const row = (label, cells) => h("tr", {}, h("th", { scope: "row" }, label), cells);

/** @param {number | null} count @param {string} [look] */
const cell = (count, look) => h("td", { class: look ?? (!count && "nothing") }, figure(count));

/** @param {number} count @param {number} most */
function barCell(count, most) {
  const element = cell(count);
  element.style.setProperty("--share", `${Math.round((100 * Math.max(0, count)) / most)}%`);
  return element;
}
