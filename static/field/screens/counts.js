/** Tally counters, for a weir day, a trap check or a set's bycatch. */

import { stageOf } from "../counting/stages.js";
import { increment } from "../data/changes.js";
import { sharedKey } from "../data/indexes.js";
import { defaultsOf } from "../data/ledger.js";
import { valueText } from "../rules/describe.js";
import { stagesApart, totalsAt } from "../rules/totals.js";
import { grouped } from "../rules/values.js";
import { dateNotices, noticesFor } from "../rules/warnings.js";
import { chips, fieldControl } from "../ui/controls.js";
import { button, h, setHidden, setText } from "../ui/dom.js";
import { noticeBoard } from "../ui/notices.js";
import { askCount } from "../ui/number-dialog.js";
import { speciesRows } from "../ui/species-rows.js";
import { strayReads } from "../ui/stray-reads.js";

/** @import { App } from "../app.js" */
/** @import { Entry, Form, Notice, Values } from "../data/types.js" */
/** @import { Part } from "./sheet.js" */

// Longer than a tag reader leaves between keys.
const KEY_WAIT_MS = 60;

/** @type {Record<string, {apart: string, help: string}>} */
const WORDS = {
  weir_day: {
    apart: "stored, not in the run",
    help: "Day and season totals are of the run, with the sampled fish. A fish that fell back counts once.",
  },
  trap_check: {
    apart: "stored, not in the catch",
    help: "Day and season totals are of juveniles, with the sampled fish. The dead are also among the unmarked.",
  },
  capture_event: {
    apart: "",
    help: "Bycatch is in no estimate. The study's own species goes under Fish, marked or not.",
  },
};

/** @param {App} app @param {() => Entry} header @param {Form} form @returns {Part} */
export function countsPart(app, header, form) {
  const { season, recorder } = app;
  const defaults = defaultsOf(form);
  const wording = WORDS[header().form];
  const isSet = header().form === "capture_event";
  const apart = isSet ? [] : stagesApart(header().form);
  const fields = form.shared_by
    .filter((name) => name !== "species" && !form.parents.includes(name))
    .map((name) => season.field(form.name, name));
  /** @type {Values} */
  const blank = Object.fromEntries(fields.map(({ name }) => [name, defaults[name]]));
  const chosen = app.draft("counts", blank, header());
  /** @param {string} species @returns {Values} */
  const lineOf = (species) => ({ [header().form]: header().id, species, ...chosen.value });
  const tallied = (/** @type {string} */ species) =>
    season.ledger.live(sharedKey(form, lineOf(species))).reduce((sum, { values }) => sum + values.count, 0);

  const selectors = fields.map((field) => {
    /** @param {unknown} value */
    const choose = (value) => {
      chosen.set({ [field.name]: value ?? field.default });
      // A clip chosen for recaptures must not follow the crew back to the unmarked fish.
      if (field.name === "kind" && "mark" in blank) chosen.set({ mark: null, release: null });
      refresh();
    };
    const control =
      field.name === "kind"
        ? chips(field.label, season.options(field), (kind) => kind && choose(kind))
        : fieldControl(season, field, choose);
    return { name: field.name, ...control };
  });

  /** @param {string} species @param {number} step */
  function add(species, step) {
    const line = lineOf(species);
    const described = fields.filter(
      ({ name }) => line[name] && (name === "kind" || line[name] !== defaults[name]),
    );
    const words = described.map((field) => valueText(season, field, line[field.name]));
    if (apart.includes(stageOf(line.maturity))) words.push(wording.apart);
    const name = `${season.codeLabel("species", species)} ${step > 0 ? "+" : "−"}${grouped(Math.abs(step))}`;
    /** @type {Notice[]} */
    const notices =
      tallied(species) + step < 0 ? [{ level: "warning", text: "This tally is below zero." }] : [];
    if (isSet) notices.push(...noticesFor(season, form, { ...line, count: null }));
    recorder.save(increment(season.ledger, form, line, step), [name, ...words].join(" · "), {
      notices,
    });
  }

  /** @param {string} species */
  function counter(species) {
    const name = season.codeLabel("species", species);
    const count = h("output", { "aria-label": `${name} tally`, "aria-live": "off" });
    const totals = h("small");
    const asides = apart.map((stage) => ({ stage, aside: h("small", { class: "apart" }) }));
    const many = () => askCount(`${name} to add`, (step) => add(species, step), { signed: true });
    const element = h(
      "section",
      { class: "counter" },
      h("div", {}, h("h2", {}, name), totals),
      count,
      button("−1", () => add(species, -1), { "aria-label": `${name} −1` }),
      button("Many", many, { "aria-label": `${name} add many` }),
      button("+1", () => add(species, 1), { class: "primary", "aria-label": `${name} +1` }),
      ...asides.map(({ aside }) => aside),
    );
    function paint() {
      setText(count, grouped(tallied(species)));
      if (isSet) return;
      const { kind, maturity } = chosen.value;
      const { day, season: whole } = totalsAt(season, header(), { species, kind });
      setText(
        totals,
        `Day ${day === null ? "not counted" : grouped(day)} · Season\u00a0${grouped(whole ?? 0)}`,
      );
      for (const { stage, aside } of asides) {
        const own = totalsAt(season, header(), { species, kind, stage });
        const stored = `${stage[0].toUpperCase()}${stage.slice(1)}s ${wording.apart}`;
        const figures = `day\u00a0${grouped(own.day ?? 0)} · season\u00a0${grouped(own.season ?? 0)}`;
        // Shown as soon as the stage is chosen, so that the first tap moves no button.
        setHidden(aside, !own.season && stage !== stageOf(maturity));
        setText(aside, `${stored}: ${figures}`);
      }
    }
    return { element, paint };
  }

  const rows = speciesRows(app, header, form, isSet ? otherSpecies(season) : season.countedSpecies, counter);
  const board = noticeBoard(() => {});

  function refresh() {
    for (const { name, show, element } of selectors) {
      show(chosen.value[name]);
      if (name === "mark" || name === "release") setHidden(element, chosen.value.kind !== "recaptured");
    }
    rows.refresh();
    board.show(
      dateNotices(season, header().form, header().values.date).map(({ level, text }) => ({ level, text })),
    );
  }

  const [onward, address] = isSet ? ["Next set", "#/new/capture_event"] : ["Totals to radio in", "#/totals"];
  const isKind = (/** @type {{name: string}} */ { name }) => name === "kind";
  const element = h(
    "div",
    { class: "page wide-page" },
    board.element,
    h(
      "div",
      { class: "line selectors" },
      ...[...selectors.filter(isKind), ...selectors.filter((one) => !isKind(one))].map((one) => one.element),
    ),
    rows.element,
    h("div", { class: "boxes onward" }, rows.another, h("a", { class: "button", href: address }, onward)),
    h("p", { class: "help" }, `${wording.help} Keys 1 to 9 add one to that counter.`),
  );

  /** Keys wait a moment, in case they are the start of a tag. @type {string[]} */
  const keyed = [];
  let keyTimer = 0;
  const readTag = strayReads(recorder, () => keyed.splice(0));

  /** @param {KeyboardEvent} event */
  function onKey(event) {
    const { key, repeat, target } = event;
    if (repeat || readTag(event)) return;
    const species = /^[1-9]$/.test(key) && rows.listed()[Number(key) - 1];
    if (species && !(target instanceof HTMLSelectElement)) keyed.push(species);
    clearTimeout(keyTimer);
    keyTimer = window.setTimeout(() => {
      for (const each of keyed.splice(0)) add(each, 1);
    }, KEY_WAIT_MS);
  }

  return { element, refresh, onKey };
}

/** Those that the crew counts come first. @param {App["season"]} season */
function otherSpecies(season) {
  const listed = season.options(season.field("fish", "species")).map(([code]) => code);
  return [...season.countedSpecies, ...listed].filter((species) => species !== season.rules.species);
}
