/** One control for each kind of field. */

import { lineText, newestFirst } from "../rules/describe.js";
import { isNumeric } from "../rules/values.js";
import { DOUBLE_TAP_MS, isTappedAgain } from "./bounce.js";
import { button, fill, h, setAttribute } from "./dom.js";

/** @import { Field } from "../data/types.js" */
/** @import { Season } from "../rules/season.js" */

/** @typedef {{element: HTMLElement, show: (value: any) => void, input?: HTMLInputElement}} Control */
/** @typedef {(value: any) => void} OnChange */
/** @typedef {[value: any, label: string][]} Options */

// Text that is nearly always digits, and so takes the number pad.
const PAD_TEXT = new Set(
  "tag second_tag new_tag head_tag scale_card genetic_vial frequency code label".split(" "),
);
const CODES_IN_A_ROW = 6;
const RECORDS_OFFERED = 200;

/** @param {Season} season @param {Field} field @param {OnChange} onChange @returns {Control} */
export function fieldControl(season, field, onChange) {
  const { kind, label } = field;
  if (kind === "boolean") return chips(label, Object.entries({ Yes: true, No: false }).map(swap), onChange);
  if (kind === "codes") return severalCodes(season, field, onChange);
  if (kind === "record") return menu(label, (current) => recordOptions(season, field, current), onChange);
  if (kind === "choice" && Object.keys(field.choices).length === 2) {
    return chips(label, season.options(field), onChange);
  }
  if (["choice", "code", "site", "reach"].includes(kind)) {
    return menu(
      label,
      (current) => season.options(field, current),
      onChange,
      field.default === null ? "—" : null,
    );
  }
  return textBox(field, onChange);
}

/** A short list of codes as a row of buttons, and a long one as a menu. @type {typeof fieldControl} */
export function codeChips(season, field, onChange) {
  const options = season.options(field);
  return options.length <= CODES_IN_A_ROW
    ? chips(field.label, options, onChange)
    : fieldControl(season, field, onChange);
}

/** @param {[string, boolean]} pair @returns {[boolean, string]} */
const swap = ([label, value]) => [value, label];

/** @param {Field} field @param {OnChange} onChange @returns {Control} */
export function textBox(field, onChange) {
  const usesPad = isNumeric(field) || field.kind === "age" || PAD_TEXT.has(field.name);
  const isProse = field.max_length > 200;
  const input = h("input", {
    name: field.name,
    type: field.kind === "date" || field.kind === "time" ? field.kind : "text",
    inputmode: usesPad && "none",
    "data-pad": usesPad,
    "data-signed": isNumeric(field),
    // A name is typed over like a number, but a comment is added to.
    "data-replace": field.kind === "text" && !isProse,
    autocomplete: "off",
    autocapitalize: usesPad && "off",
    spellcheck: String(!usesPad),
    oninput: () => onChange(input.value),
  });
  const caption = h("span", {}, field.label, field.unit && h("small", {}, ` ${field.unit}`));
  return {
    element: h("label", { class: isProse ? "control wide" : "control" }, caption, input),
    input,
    show(value) {
      if (input.value !== String(value ?? "")) input.value = value ?? "";
    },
  };
}

/**
 * A button that a second tap turns off, unless that tap is only a glove landing twice.
 * @param {string} label
 * @param {(isOn: boolean) => void} onChange
 * @param {Record<string, string>} [attributes]
 */
function latch(label, onChange, attributes) {
  let tappedAt = -Infinity;
  let turnedOn = false;
  const tap = () => {
    const isOn = element.getAttribute("aria-pressed") === "true";
    if (isOn === turnedOn && isTappedAgain(element) && performance.now() - tappedAt < DOUBLE_TAP_MS) return;
    tappedAt = performance.now();
    turnedOn = !isOn;
    onChange(turnedOn);
  };
  const element = button(label, tap, attributes);
  return element;
}

/** A row of buttons. Tapping the chosen one again clears it. @param {string} label @param {Options} options @param {OnChange} onChange @returns {Control} */
export function chips(label, options, onChange) {
  const buttons = options.map(([value, text]) => latch(text, (isOn) => onChange(isOn ? value : null)));
  return {
    element: h(
      "fieldset",
      { class: "control" },
      h("legend", {}, label),
      h("div", { class: "chips" }, buttons),
    ),
    show(value) {
      for (const [index, chip] of buttons.entries())
        setAttribute(chip, "aria-pressed", options[index][0] === value);
    },
  };
}

/** @param {string} label @param {OnChange} onChange @returns {Control} */
export function toggle(label, onChange) {
  const element = latch(label, onChange, { class: "toggle" });
  return { element, show: (value) => setAttribute(element, "aria-pressed", Boolean(value)) };
}

/**
 * @param {string} label
 * @param {(current: any) => Options} optionsFor
 * @param {OnChange} onChange
 * @param {string | null} blank The words for no choice, or null where there must be one.
 * @returns {Control}
 */
export function menu(label, optionsFor, onChange, blank = "—") {
  const select = h("select", { "aria-label": label, onchange: () => onChange(select.value || null) });
  /** @type {unknown} */
  let listedFor;
  return {
    element: h("label", { class: "control" }, h("span", {}, label), select),
    show(value = null) {
      if (listedFor !== value) {
        const options = optionsFor(value);
        if (value && !options.some(([option]) => option === value)) options.push([value, value]);
        if (blank !== null) options.unshift(["", blank]);
        fill(select, ...options.map(([option, text]) => h("option", { value: option }, text)));
        listedFor = value;
      }
      if (select.value !== (value ?? "")) select.value = value ?? "";
    },
  };
}

/** @param {Season} season @param {Field} field @param {OnChange} onChange @returns {Control} */
function severalCodes(season, field, onChange) {
  /** @type {string[]} */
  let codes = [];
  const add = (/** @type {string} */ code) => code && onChange([...new Set([...codes, code])].sort());
  const adder = menu(field.label, () => season.options(field), add, "Add…");
  const chosen = h("div", { class: "chips" });
  return {
    element: h("div", { class: "several" }, adder.element, chosen),
    show(value) {
      codes = value ?? [];
      adder.show(null);
      const remover = (/** @type {string} */ code) =>
        button(`${code} ×`, () => onChange(codes.filter((other) => other !== code)), {
          "aria-label": `Remove ${code}`,
        });
      fill(chosen, codes.map(remover));
    },
  };
}

/** @param {Season} season @param {Field} field @param {string | null} current @returns {Options} */
function recordOptions(season, field, current) {
  const { ledger } = season;
  const recent = newestFirst(season, ledger.live(`form/${field.refers_to}`)).slice(0, RECORDS_OFFERED);
  const chosen = ledger.get(current ?? "");
  if (chosen && !recent.includes(chosen)) recent.unshift(chosen);
  return recent.map(({ id, form, values }) => [id, lineText(season, form, values)]);
}
