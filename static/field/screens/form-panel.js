import { isNumeric, parseValues } from "../rules/values.js";
import { lackedPlaces } from "../rules/warnings.js";
import { chips, fieldControl } from "../ui/controls.js";
import { h } from "../ui/dom.js";
import { keypad } from "../ui/keypad.js";
import { noticeBoard } from "../ui/notices.js";

/** @import { Form, Notice, Values } from "../data/types.js" */
/** @import { Season } from "../rules/season.js" */

/**
 * @typedef {object} Behaviour
 * @property {() => Values} shown What the boxes hold now.
 * @property {(values: Values) => void} onChange
 * @property {(values: Values) => Notice[]} notices
 * @property {(values: Values, notices: Notice[]) => Promise<void>} onSave
 * @property {HTMLElement[]} extras Placed under the warnings.
 * @property {HTMLElement} [heading]
 * @property {string[]} [leftOut] Fields that have no box here.
 * @property {string[]} [asChips] Fields that come first, as buttons for one tap if their options are few.
 */

const MOST_CHIPS = 8;
/** The boxes that are most often filled in or corrected come first. @type {Record<string, string[]>} */
const FIRST = {
  fish: ["tag", "sex", "length", "condition", "species", "fate", "scale_card", "scale_number"],
  capture_event: ["date", "time", "site", "stage", "set_number", "gear"],
  detection: ["frequency", "code", "signal", "site", "latitude", "longitude", "position_accuracy"],
};

/** Any form, built from its definition, beside the number pad. @param {Season} season @param {Form} form @param {Behaviour} behaviour */
export function formPanel(season, form, behaviour) {
  const { shown, onChange, notices, onSave, extras, heading, leftOut = [], asChips = [] } = behaviour;
  let triedToSave = false;
  let saving = false;
  /** @param {Values} values @param {boolean} [typing] */
  const change = (values, typing) => {
    // The GPS's accuracy says nothing of a position that was typed.
    const isMoved = "latitude" in values || "longitude" in values;
    onChange(isMoved && shown().position_accuracy ? { ...values, position_accuracy: "" } : values);
    refresh(typing);
  };
  const names = new Set([...asChips, ...(FIRST[form.name] ?? []), ...form.fields.map(({ name }) => name)]);
  const controls = [...names]
    .filter((name) => !form.parents.includes(name) && !leftOut.includes(name))
    .map((name) => season.field(form.name, name))
    .map((field) => {
      const typing = isNumeric(field) || field.kind === "text";
      const set = (/** @type {unknown} */ value) => change({ [field.name]: value }, typing);
      const options = asChips.includes(field.name) ? season.options(field) : [];
      if (!options.length || options.length > MOST_CHIPS)
        return { field, ...fieldControl(season, field, set) };
      const control = chips(field.label, options, set);
      control.element.classList.add("wide", "big", "wrapping");
      return { field, ...control };
    });
  const board = noticeBoard(change);

  /** @param {boolean} [typing] */
  function refresh(typing) {
    const typed = shown();
    for (const { field, show } of controls) show(typed[field.name] ?? field.default);
    const lacked = lackedPlaces(season, form).filter(({ name }) => !typed[name]);
    const fields = form.fields.map((field) =>
      lacked.some(({ name }) => name === field.name) ? { ...field, required: false } : field,
    );
    const { values, errors } = parseValues({ ...form, fields }, typed);
    board.show(
      [...lacked.map(({ notice }) => notice), ...(triedToSave ? errors : []), ...notices(values)],
      typing,
    );
  }

  async function save() {
    if (saving) return;
    const { values, errors } = parseValues(form, shown());
    triedToSave = errors.length > 0;
    saving = true;
    if (!errors.length) await onSave(values, notices(values));
    saving = false;
    refresh();
    if (errors.length) board.element.scrollIntoView({ block: "nearest" });
  }

  const boxes = controls.map(({ field, element }) =>
    h(
      "div",
      { class: element.classList.contains("wide") && "wide" },
      element,
      field.help && field.name !== "date" && h("small", { class: "help" }, field.help),
    ),
  );
  const element = h("div", { class: "bench" });
  element.append(
    h("div", { class: "work" }, heading, h("div", { class: "boxes" }, boxes)),
    h(
      "div",
      { class: "side" },
      h(
        "div",
        { class: "remarks", tabindex: 0 },
        board.element,
        extras,
        h("p", { class: "about" }, form.help),
      ),
      keypad(element, "Save", save),
    ),
  );
  return {
    element,
    refresh: () => refresh(),
    firstBox: controls.find(({ input }) => input && "pad" in input.dataset)?.input,
    /** @param {KeyboardEvent} event */
    onKey(event) {
      if (event.key === "Enter" && !event.repeat && event.target instanceof HTMLInputElement) save();
    },
  };
}
