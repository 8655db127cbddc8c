/** Correcting the sheet's cells. It takes the place of the fish in hand, under the same number pad. */

import { basisOf, readCorrection, updateTo } from "../rules/corrections.js";
import { valueText } from "../rules/describe.js";
import { renumbering, seriesOf } from "../rules/renumbering.js";
import { isBlank } from "../rules/values.js";
import { noticesFor } from "../rules/warnings.js";
import { ignoreBounce } from "../ui/bounce.js";
import { typeOver } from "../ui/caret.js";
import { codeChips, fieldControl } from "../ui/controls.js";
import { button, h, setAttribute, setHidden, setText } from "../ui/dom.js";
import { noticeBoard } from "../ui/notices.js";
import { photoButton } from "../ui/photos.js";
import { COLUMNS } from "./fish-sheet.js";

/** @import { App } from "../app.js" */
/** @import { Entry, Notice, Values } from "../data/types.js" */
/** @import { Correction } from "../rules/corrections.js" */
/** @import { Move, Series } from "../rules/renumbering.js" */
/** @import { Control } from "../ui/controls.js" */
/** @import { SaveOptions } from "../ui/recorder.js" */

/**
 * @typedef {object} Bench
 * @property {() => string[]} skipped
 * @property {(series: Series, last: Move, skipped: string[]) => SaveOptions} follow
 *   Moves the next fish's number on with the end of a run.
 * @property {() => void} redraw
 * @property {() => void} onClose
 */

/** @param {App} app @param {() => Entry} header @param {Bench} bench */
export function fishCorrection(app, header, bench) {
  const { season, recorder } = app;
  const form = season.forms.fish;
  /** @type {{id: string, column: string, corrections: Record<string, Correction>}} */
  const blank = { id: "", column: "", corrections: {} };
  const draft = app.draft("cells", blank, header());
  const allSeries = seriesOf(season);
  /** @type {Record<string, Control>} */
  let controls = {};
  let builtFor = "";
  let triedToSave = false;

  const heading = h("h2", { tabindex: -1 });
  const boxes = h("div", { class: "line" });
  const board = noticeBoard(change);
  const preview = h("p", { class: "help" });
  const renumber = button("Renumber from here", () => save(true));
  const whole = h("a", { class: "button" }, "More, or void");
  const photo = photoButton(app, () => season.ledger.get(draft.value.id));
  const element = h(
    "section",
    { class: "correction", hidden: true },
    heading,
    boxes,
    h("div", { class: "line" }, renumber),
    preview,
    h("div", { class: "line" }, button("Cancel", cancel), whole, photo),
  );

  const allFish = () => season.ledger.fishOn(header().id);
  const numberOf = (/** @type {string} */ id) => allFish().findLastIndex((entry) => entry.id === id) + 1;
  const isLive = (/** @type {string} */ id) => season.ledger.get(id)?.voided === false;
  const isOpen = () => isLive(draft.value.id);
  const firstBox = () => Object.values(controls).find(({ input }) => input)?.input;

  /** @returns {Correction} */
  function current(id = draft.value.id) {
    const edit = draft.value.corrections[id] ?? { seen: null, typed: {} };
    return { typed: edit.typed, seen: basisOf(edit, /** @type {Entry} */ (season.ledger.get(id))) };
  }

  /** @param {Entry} entry @param {string} column */
  function open({ id }, column) {
    draft.set({ id, column });
    ignoreBounce();
    bench.redraw();
    const box = firstBox();
    if (box) typeOver(box);
    else heading.focus({ preventScroll: true });
    element.scrollIntoView({ block: "nearest" });
  }

  function cancel() {
    draft.clear();
    leave();
  }

  function leave() {
    triedToSave = false;
    ignoreBounce();
    bench.onClose();
  }

  /** @param {Values} values */
  function change(values) {
    const { seen, typed } = current();
    draft.set({
      corrections: { ...draft.value.corrections, [seen.id]: { seen, typed: { ...typed, ...values } } },
    });
    recorder.fade();
    bench.redraw();
  }

  /** The run that the open cell begins, as it would be renumbered. */
  function run() {
    const series = allSeries[draft.value.column];
    if (!isOpen()) return null;
    const { seen } = current();
    const { values, errors } = readCorrection(season, current());
    const number = numberOf(seen.id);
    if (!series || errors.length || !number) return null;
    const found = renumbering(series, [seen, ...allFish().slice(number)], values, bench.skipped());
    return found.moves.length ? { series, ...found } : null;
  }

  /** Each corrected fish, with its new values. @param {ReturnType<typeof run>} renumbered */
  function outcome(renumbered) {
    const read = Object.keys(draft.value.corrections)
      .filter(isLive)
      .map((id) => ({ ...current(id), ...readCorrection(season, current(id)) }));
    const fish = new Map(read.map(({ seen, values }) => [seen.id, { seen, values }]));
    for (const { entry, slot, to } of renumbered?.moves ?? []) {
      const { seen, values } = fish.get(entry.id) ?? { seen: entry, values: {} };
      fish.set(entry.id, { seen, values: { ...values, ...renumbered?.series.write(seen.values, slot, to) } });
    }
    const errors = read.flatMap(({ seen, errors }) =>
      errors.map((error) => ({ ...error, text: `Fish ${numberOf(seen.id)}: ${error.text}` })),
    );
    return { fish: [...fish.values()], errors };
  }

  /** What is wrong with the sheet once these fish are corrected. @param {{seen: Entry, values: Values}[]} fish */
  function warningsAfter(fish) {
    const changed = fish.map(({ seen, values }) => ({ ...seen, values: { ...seen.values, ...values } }));
    return season.ledger.supposing(changed, () =>
      changed.flatMap(({ id, values }) => noticesFor(season, form, values, id)),
    );
  }

  /** @param {{seen: Entry, values: Values}} corrected */
  function inWords({ seen, values }) {
    const said = form.fields
      .filter(({ name }) => name in values && !name.endsWith("_colour") && values[name] !== seen.values[name])
      .map((field) => {
        const [before, after] = [seen.values, values].map(({ [field.name]: value }) =>
          isBlank(value) ? "blank" : valueText(season, field, value),
        );
        return `${field.label.toLowerCase()} ${before} is now ${after}`;
      });
    return said.length ? `Fish ${numberOf(seen.id)}: ${said.join(", ")}` : "";
  }

  /** @param {Move[]} moves */
  function runInWords(moves) {
    const [first, last] = [moves[0], moves[moves.length - 1]];
    return `Fish ${numberOf(first.entry.id)} to ${numberOf(last.entry.id)} get ${first.to} to ${last.to}`;
  }

  /** @param {boolean} [renumbers] */
  function save(renumbers = false) {
    const found = run();
    // The last of a run is the whole of it, so the next fish follows it too.
    const renumbered = renumbers || found?.moves.length === 1 ? found : null;
    const { fish, errors } = outcome(renumbered);
    triedToSave = errors.length > 0;
    if (triedToSave) return bench.redraw();
    const changes = fish.flatMap(({ seen, values }) => updateTo(seen, values));
    if (!changes.length) return cancel();
    const last = renumbered?.moves.at(-1);
    const { draft: moved = [], onUndo } =
      renumbered && last ? bench.follow(renumbered.series, last, renumbered.skipped) : {};
    const words =
      renumbers && renumbered
        ? `Renumbered. ${runInWords(renumbered.moves)}`
        : fish.map(inWords).filter(Boolean).join(" · ");
    const options = { draft: [draft.saved(), moved].flat(), notices: warningsAfter(fish), onUndo };
    recorder.save(changes, words, options);
    leave();
  }

  /** @param {Entry} seen @param {string} column */
  function build(seen, column) {
    const [first, ...rest] = COLUMNS[column].fields;
    const names = [first, ...rest.filter((name) => column === "scale" || seen.values[name])];
    const control = (/** @type {string} */ name) => {
      const field = season.field("fish", name);
      const made = (name === "condition" ? codeChips : fieldControl)(season, field, (value) =>
        change({ [name]: value }),
      );
      made.element.classList.add(made.input ? "readout" : "big");
      if (made.input) made.input.name = `corrected_${name}`;
      return [name, made];
    };
    controls = Object.fromEntries(names.map(control));
    boxes.replaceChildren(...Object.values(controls).map((each) => each.element));
  }

  function refresh() {
    setHidden(element, !isOpen());
    if (!isOpen()) return board.element.remove();
    if (!board.element.parentNode) element.append(board.element);
    const { column } = draft.value;
    const { seen, typed } = current();
    if (builtFor !== `${seen.id}/${column}`) build(seen, column);
    builtFor = `${seen.id}/${column}`;
    const isTyped = Object.keys(draft.value.corrections).length > 0;
    setText(heading, `Correct fish ${numberOf(seen.id)}${isTyped ? ": not saved" : ""}`);
    setAttribute(whole, "href", `#/edit/${seen.id}`);
    for (const [name, control] of Object.entries(controls))
      control.show({ ...seen.values, ...typed }[name] ?? null);

    const moves = run()?.moves ?? [];
    const canRenumber = moves.length > 1 && moves.some(({ from, to }) => from !== to);
    const hint = moves.length > 1 ? "Type the right number first." : "No run of numbers follows this one.";
    setHidden(renumber, !allSeries[column]);
    setHidden(preview, !allSeries[column]);
    renumber.disabled = !canRenumber;
    setText(preview, canRenumber ? `${runInWords(moves)}. Save changes this one alone.` : hint);

    const { fish, errors } = outcome(null);
    /** @type {Notice[]} */
    const warnings = canRenumber ? [] : warningsAfter(fish).map(({ level, text }) => ({ level, text }));
    board.show([...(triedToSave ? errors : []), ...warnings], !triedToSave);
  }

  /** @param {KeyboardEvent} event */
  function onKey({ key, repeat, target }) {
    if (key === "Escape") cancel();
    else if (draft.value.column === "sex" && /^[fm]$/i.test(key)) change({ sex: key.toUpperCase() });
    else if (key === "Enter" && !repeat && (target instanceof HTMLInputElement || target === heading)) save();
  }

  return {
    element,
    refresh,
    open,
    save,
    onKey,
    isOpen,
    firstBox,
    /**
     * Leaving saves what is typed, as on Details. A cell that was only opened must not wait for the next fish's digits.
     * @param {boolean} isRedrawn
     */
    close(isRedrawn) {
      if (isRedrawn || !draft.isKept) return;
      const { fish, errors } = outcome(null);
      if (errors.length) recorder.refuse(errors.map(({ text }) => text).join(" "));
      else if (fish.length) save();
      else draft.clear();
    },
    /** For the sheet to show. */
    marks() {
      const { id, column, corrections } = draft.value;
      const pending = new Map(Object.values(corrections).map(({ seen, typed }) => [seen.id, typed]));
      return { cell: isOpen() ? { id, column } : null, pending };
    },
  };
}
