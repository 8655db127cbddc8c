/** Adding and correcting a record of any form. */

import { amendment, creation } from "../data/changes.js";
import { takeOverTyping } from "../data/drafts.js";
import { localMoment } from "../rules/calendar.js";
import { basisOf, readCorrection } from "../rules/corrections.js";
import { lineText, newestFirst } from "../rules/describe.js";
import { followingRun, NO_DRAFT, numbersOf, sheetKind } from "../rules/fish-draft.js";
import { markOn } from "../rules/punches.js";
import { leftOnStray, withoutStray } from "../rules/strays.js";
import { withFullTags } from "../rules/tags.js";
import { concealed, parseValues } from "../rules/values.js";
import { dateNotices, noticesFor } from "../rules/warnings.js";
import { DOUBLE_TAP_MS, ignoreBounce } from "../ui/bounce.js";
import { button, fill, h } from "../ui/dom.js";
import { addressOf } from "../ui/lines.js";
import { photoButton } from "../ui/photos.js";
import { watchPosition } from "../ui/tablet.js";
import { dayAnswer } from "./day-question.js";
import { formPanel } from "./form-panel.js";

/** @import { App, Screen } from "../app.js" */
/** @import { Entry, Form, Notice, Values } from "../data/types.js" */
/** @import { Season } from "../rules/season.js" */

const CARRIED =
  "site crew observer gear stage occasion method direction distance hours first_reader second_reader scale_card source".split(
    " ",
  );

/**
 * @param {App} app
 * @param {Form} form
 * @param {Entry} [owner] A line's header, or the fish that a radio tag went into.
 * @returns {Screen}
 */
export function newRecordScreen(app, form, owner) {
  const { season, recorder } = app;
  // What holds from one record to the next is the season's. What is typed stays with its own sheet.
  const last = app.draft(form.name, {
    typed: /** @type {Values} */ ({}),
    carried: /** @type {Values} */ ({}),
  });
  const inHand = app.draft(`new/${form.name}`, { typed: /** @type {Values} */ ({}) }, owner);
  takeOverTyping(last, inHand);
  /** @type {Values | null} */
  let position = null;
  let savedAt = owner ? performance.now() : -Infinity;
  const gps = h("p", { class: "help" });

  function shown() {
    const now = localMoment(season.rules);
    const draft = { ...last.value, ...inHand.value };
    const date = draft.typed.date ?? (owner ? season.ledger.dateOf(owner) : now.date);
    // The time and place of now say nothing about a sheet from another day.
    const here = date === now.date ? { time: now.time, ...position } : {};
    const values = { ...suggestions(season, form, date, draft), ...here, ...draft.typed, date };
    if (owner?.form === "fish") return { ...values, fish: owner.id, species: owner.values.species };
    return owner ? { ...values, [owner.form]: owner.id } : values;
  }

  /** @param {Values} values @param {Notice[]} notices */
  async function onSave(values, notices) {
    if (!inHand.isKept && performance.now() - savedAt < DOUBLE_TAP_MS) return;
    const change = creation(form, values);
    const carried = Object.fromEntries(
      CARRIED.flatMap((name) => (values[name] ? [[name, values[name]]] : [])),
    );
    const next = { typed: {}, carried: form.name === "detection" ? {} : carried };
    const isSheet = season.lineForms(form.name).length > 0;
    // Undoing a shared record would void it for the other tablet too.
    const final = isSheet || form.shared_by.length > 0;
    const options = { draft: [inHand.saved(), last.movedTo(next)], notices, final };
    if (!(await recorder.save(change, `${form.label}: ${lineText(season, form.name, values)}`, options)))
      return;
    savedAt = performance.now();
    const saved = season.ledger.get(change.record);
    // Its date has only just been chosen.
    if (isSheet && saved && values.date !== season.today) dayAnswer(app, saved).set({ keptAt: Date.now() });
    if (isSheet && saved) app.leaveFor(addressOf(season, saved));
    else if (owner?.form === "fish") app.leaveFor(app.previous);
    else panel.firstBox?.focus();
  }

  const panel = formPanel(season, form, {
    shown,
    onChange(values) {
      inHand.set({ typed: { ...inHand.value.typed, ...values } });
      recorder.fade();
    },
    notices: (values) => [
      ...dateNotices(season, form.name, values.date),
      ...noticesFor(season, form, values),
      ...sharingNotices(season, form, values),
    ],
    onSave,
    extras: [gps],
  });
  /** @type {Parameters<typeof watchPosition>[0]} */
  const onPosition = (fix, words) => {
    position = fix;
    fill(gps, words);
    if (panel.element.isConnected) panel.refresh();
  };
  return {
    ...panel,
    title: `New ${form.label.toLowerCase()}`,
    back: owner ? app.previous : "#/",
    focus: panel.firstBox,
    close: season.field(form.name, "latitude") && watchPosition(onPosition),
  };
}

/**
 * What the season and the records before it suggest for a new one.
 * @param {Season} season
 * @param {Form} form
 * @param {string} date
 * @param {{typed: Values, carried: Values}} draft
 * @returns {Values}
 */
function suggestions(season, form, date, { typed, carried }) {
  const kind = { weir_day: "weir", trap_check: "trap", efficiency_release: "trap" }[form.name];
  const site = season.setup.sites.find((place) => kind && place.kind === kind && !place.retired)?.id;
  const reaches = season.setup.reaches.filter(({ retired }) => !retired);
  /** @type {Values} */
  const values = { species: season.rules.species, site, ...carried };
  const earlier = () =>
    newestFirst(season, season.ledger.live(`form/${form.name}`)).map((entry) => entry.values);
  if (form.name === "spawner_survey" && reaches.length === 1) values.reach = reaches[0].id;
  if (form.name === "efficiency_release") values.mark = markOn(season, date);
  if (form.name === "capture_event") {
    if (season.rules.kind === "weir" || season.rules.protocol.tags_at_weir) values.stage ??= "recovery";
    const sets = earlier().filter((event) => event.date === date);
    values.set_number = Math.max(0, ...sets.map((event) => event.set_number ?? 0)) + 1;
  }
  if (form.name === "trap_check") {
    const last = earlier().find((check) => check.site === (typed.site ?? values.site) && check.date <= date);
    if (last?.state === "fishing") Object.assign(values, { start_date: last.date, start_time: last.time });
  }
  return values;
}

/** @param {Season} season @param {Form} form @param {Values} values @returns {Notice[]} */
function sharingNotices(season, form, values) {
  const text = `This ${form.label.toLowerCase()} exists already. Saving adds to it.`;
  return season.ledger.shared(form, values) ? [{ level: "info", text }] : [];
}

/** @param {App} app @param {Entry} entry @returns {Screen} */
export function editorScreen(app, entry) {
  const { season, recorder } = app;
  const form = season.forms[entry.form];
  const isSheet = season.lineForms(form.name).length > 0;
  const back = app.previous;
  const latest = () => season.ledger.get(entry.id) ?? entry;
  const edit = app.draft(
    "edit",
    { typed: /** @type {Values} */ ({}), seen: /** @type {Entry | null} */ (null) },
    entry,
  );
  const seen = () => basisOf(edit.value, latest());

  /**
   * @param {Values} read
   * @param {Notice[]} notices
   * @param {Values} faulty What was typed but cannot be stored. It stays in its box.
   */
  async function keep(read, notices, faulty = {}) {
    const before = concealed(form, seen().values);
    const values = form.name === "fish" ? withFullTags(season, read) : read;
    const changed = Object.keys(edit.value.typed).filter(
      (name) => !(name in faulty) && JSON.stringify(values[name]) !== JSON.stringify(before[name]),
    );
    const rest = Object.keys(faulty).length ? { typed: faulty, seen: null } : undefined;
    if (!changed.length) {
      if (!rest) edit.clear();
      return true;
    }
    const change = amendment(
      seen(),
      "update",
      Object.fromEntries(changed.map((name) => [name, values[name]])),
    );
    const words = `${form.label}: ${lineText(season, form.name, values)}`;
    return recorder.save(change, words, { notices, draft: edit.saved(rest) });
  }

  /** A sheet's details are one tab among others, so moving to the next tab saves them. @param {boolean} isRedrawn */
  async function close(isRedrawn) {
    if (!isSheet || isRedrawn || !edit.isKept) return;
    const { typed } = edit.value;
    const faults = form.fields
      .filter(({ name }) => name in typed)
      .flatMap((field) =>
        parseValues({ ...form, fields: [field] }, typed).errors.map(({ text }) => ({
          name: field.name,
          text,
        })),
      );
    const faulty = Object.fromEntries(faults.map(({ name }) => [name, typed[name]]));
    const sound = Object.fromEntries(Object.entries(typed).filter(([name]) => !(name in faulty)));
    const { values } = parseValues(form, { ...seen().values, ...sound });
    const kept = await keep(values, noticesFor(season, form, values, entry.id), faulty);
    if (kept && faults.length) recorder.refuse(faults.map(({ text }) => text).join(" "));
  }

  async function voidOrRestore() {
    const record = latest();
    const words = `${record.voided ? "Restored" : "Voided"}: ${lineText(season, form.name, record.values)}`;
    if (await recorder.save(amendment(record, record.voided ? "restore" : "void"), words)) {
      app.leaveFor(isSheet ? `#/review/${record.values.date}` : back);
    }
  }

  /** @param {string} left What the stray has, in words. */
  async function takeOffStray(left) {
    const { values, errors } = readCorrection(season, { seen: seen(), typed: edit.value.typed });
    const sheet = season.ledger.headerOf(latest());
    if (errors.length || !sheet) return recorder.refuse(errors.map(({ text }) => text).join(" "));
    const bench = app.draft(`fish/${sheetKind(sheet)}`, NO_DRAFT);
    const before = bench.value;
    const { runs, changes } = withoutStray(season, seen(), values, before.skipped);
    const after = runs.reduce(
      (draft, { series, moves, skipped }) =>
        followingRun(season, draft, series, moves[moves.length - 1], skipped),
      before,
    );
    const moved = bench.isKept ? [bench.movedTo(after)] : [];
    const onUndo = () => {
      if (moved.length) bench.set(numbersOf(before));
      app.refresh();
    };
    const words = `Took off ${left}. ${changes.length - 1} later fish renumbered`;
    if (await recorder.save(changes, words, { draft: [edit.saved(), ...moved], onUndo })) app.leaveFor(back);
  }

  /** @param {Values} values */
  const leftOn = (values) =>
    form.name === "fish" && !latest().voided ? leftOnStray(season, seen().values, values) : "";

  /** @param {Values} values @returns {Notice[]} */
  function strayNotices(values) {
    const left = leftOn(values);
    const species = season.codeLabel("species", values.species);
    return left ? [{ level: "warning", text: `${species}, but it still has ${left}.` }] : [];
  }

  function discard() {
    edit.clear();
    ignoreBounce();
    panel.refresh();
  }

  const actions = h("div", { class: "links" });
  const panel = formPanel(season, form, {
    shown: () => ({ ...concealed(form, seen().values), ...edit.value.typed }),
    onChange(values) {
      edit.set({ typed: { ...edit.value.typed, ...values }, seen: seen() });
      recorder.fade();
    },
    notices(values) {
      const hasLines = season.ledger.live(`lines/${latest().id}`).length > 0;
      const left = leftOn(values);
      fill(
        actions,
        Boolean(left) && button("Take them off and close the gap", () => takeOffStray(left)),
        edit.isKept && button("Drop my changes", discard),
        hasLines
          ? h("p", { class: "help" }, "To void this sheet, void its lines first.")
          : button(latest().voided ? "Restore" : "Void", voidOrRestore, { class: "danger" }),
        form.name === "fish" &&
          h("a", { class: "button", href: `#/new/radio_tag/${entry.id}` }, "Add a radio tag"),
        form.name === "fish" && photoButton(app, latest),
      );
      /** @type {Notice[]} */
      const voided = latest().voided
        ? [{ level: "info", text: "This is void, and counts for nothing." }]
        : [];
      /** @type {Notice[]} */
      const unsaved = edit.isKept ? [{ level: "info", text: "Your changes are not saved yet." }] : [];
      return [
        ...strayNotices(values),
        ...unsaved,
        ...voided,
        ...noticesFor(season, form, values, latest().id),
      ];
    },
    async onSave(values, notices) {
      if (await keep(values, notices)) app.leaveFor(isSheet ? `#/sheet/${entry.id}` : back);
    },
    extras: [actions],
  });
  return { ...panel, title: `Correct ${form.label.toLowerCase()}`, back, close };
}
