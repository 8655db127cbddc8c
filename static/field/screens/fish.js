/** Sampling fish one by one, at a weir or from a net. */

import { hasLostItsTag } from "../counting/linking.js";
import { creation } from "../data/changes.js";
import { lineText } from "../rules/describe.js";
import {
  caughtUp,
  draftAfter,
  firstDraft,
  fishValues,
  isUntouched,
  sheetKind,
  withValues,
} from "../rules/fish-draft.js";
import { linesWith } from "../rules/handlings.js";
import { schedule } from "../rules/punches.js";
import { parseValues } from "../rules/values.js";
import { dateNotices, noticesFor } from "../rules/warnings.js";
import { DOUBLE_TAP_MS } from "../ui/bounce.js";
import { h } from "../ui/dom.js";
import { keypad } from "../ui/keypad.js";
import { noticeBoard } from "../ui/notices.js";
import { punchCard } from "../ui/punch-card.js";
import { tagReader } from "../ui/tag-reader.js";
import { fishFigures } from "./fish-figures.js";
import { fishLayout } from "./fish-layout.js";

/** @import { App } from "../app.js" */
/** @import { Entry, Notice, Values } from "../data/types.js" */
/** @import { FishDraft } from "../rules/fish-draft.js" */
/** @import { Part } from "./sheet.js" */

/** @param {App} app @param {() => Entry} header @returns {Part} */
export function fishPart(app, header) {
  const { season, recorder } = app;
  const form = season.forms.fish;
  const kept = app.draft(`fish/${sheetKind(header())}`, firstDraft(season, header()));
  /** @type {FishDraft} */
  let draft = kept.value;
  let triedToSave = false;
  // The Save that opened this sheet is in the same place as this one.
  let savedAt = performance.now();

  const layout = fishLayout(season, header().form, change);
  const board = noticeBoard(change);
  const punches = punchCard(season, (marks) => change({ recaptured: true, marks_seen: marks }));
  const progress = fishFigures(season);
  const element = h("div", { class: "bench fish" });
  element.append(
    h("div", { class: "work" }, layout.above, board.element, layout.below),
    h("div", { class: "side" }, progress.element, punches.element, keypad(element, "Save", save)),
  );

  const typedValues = () => fishValues(season, header(), draft);
  const focus = (/** @type {string} */ name) => layout.box(name).focus({ preventScroll: name === "length" });

  /** @param {Values} values @param {boolean} [typing] */
  function change(values, typing) {
    const wasRecapture = Boolean(draft.typed.recaptured);
    draft = withValues(season, header(), draft, values);
    recorder.fade();
    kept.set(draft);
    draw(typing);
    if (Boolean(draft.typed.recaptured) !== wasRecapture)
      focus(wasRecapture || draft.typed.tag ? "length" : "tag");
    if (values.adipose_clipped && season.rules.protocol.head_tag_on_adipose_clip) focus("head_tag");
    // Sex comes between the tag and the length, so the pad moves on without another tap.
    if (values.sex && document.activeElement === layout.box("tag") && draft.typed.tag) focus("length");
  }

  /** @param {boolean} [typing] */
  function draw(typing) {
    const typed = typedValues();
    const { values, errors } = parseValues(form, typed);
    layout.show({ ...typed, lot: draft.lot || null, scales: draft.scales });
    const inspecting = values.recaptured || (header().values.stage === "recovery" && !values.mark_given);
    const isPunched =
      inspecting && schedule(season).some(({ mark }) => season.code("mark", mark)?.details.side);
    punches.show(values.mark_given, isPunched ? (values.marks_seen ?? []) : null);
    progress.show(header(), values.species);
    /** @type {Notice[]} */
    const spent =
      draft.lot && !draft.tag ? [{ level: "warning", text: "This tag lot is used up. Choose another." }] : [];
    const species = season.codeLabel("species", values.species ?? "");
    /** @type {Notice[]} */
    const other =
      species && values.species !== season.rules.species
        ? [{ level: "info", text: `The species is set to ${species}.` }]
        : [];
    const dates = dateNotices(season, header().form, header().values.date).map(({ level, text }) => ({
      level,
      text,
    }));
    board.show(
      [...(triedToSave ? errors : []), ...noticesFor(season, form, values), ...spent, ...other, ...dates],
      typing,
    );
  }

  function save() {
    if (isUntouched(draft) && performance.now() - savedAt < DOUBLE_TAP_MS) return;
    const { values, errors } = parseValues(form, typedValues());
    triedToSave = errors.length > 0;
    if (triedToSave) {
      draw();
      board.element.scrollIntoView({ block: "nearest" });
      return;
    }
    const notices = noticesFor(season, form, values);
    if (isUntouched(draft)) notices.push({ level: "warning", text: "No sex or length was entered." });
    const entered = draft;
    // The next fish starts at once, so that keys typed while the disk works are not lost.
    draft = draftAfter(season, entered, values);
    savedAt = performance.now();
    draw();
    focus("length");
    const onUndo = () => {
      // A tag or a card place that was never used is offered again.
      const latest = element.isConnected ? draft : kept.value;
      draft = { ...latest, lot: entered.lot, tag: entered.tag, position: entered.position };
      kept.set(draft);
      if (element.isConnected) draw();
      else app.show();
    };
    const options = { draft: kept.saved(draft), notices, onUndo };
    recorder.save(creation(form, values), lineText(season, "fish", values), options);
  }

  /** A reader may also be used on a vial or a head tag. */
  const isInOtherBox = () => document.activeElement?.matches("input:not([name=tag], [name=length])");
  const readTag = tagReader(
    () => (isInOtherBox() ? null : draft),
    (tag, before) => {
      const known = linesWith(season, tag).length > 0;
      draft = before;
      change(hasLostItsTag(draft.typed) ? { new_tag: tag } : known ? { recaptured: true, tag } : { tag });
      focus("length");
    },
  );

  /** @type {Record<string, () => void>} */
  const shortcuts = {
    f: () => change({ sex: "F" }),
    m: () => change({ sex: "M" }),
    r: () => change({ recaptured: !draft.typed.recaptured }),
    a: () => change({ adipose_clipped: !draft.typed.adipose_clipped }),
    s: () => change({ scales: !draft.scales }),
    t: () => focus("tag"),
  };

  /** @param {KeyboardEvent} event */
  function onKey(event) {
    const { target } = event;
    const inTextBox = target instanceof HTMLInputElement && target !== layout.box("length");
    if (readTag(event)) return;
    if (event.key === "Enter") {
      if (event.repeat || target instanceof HTMLButtonElement || target instanceof HTMLAnchorElement) return;
      if (target instanceof Element && target.matches("summary, select")) return;
      if (inTextBox) focus("length");
      else save();
    } else if (!inTextBox && !(target instanceof HTMLSelectElement)) {
      const letter = event.key.toLowerCase();
      if (letter in shortcuts) {
        event.preventDefault();
        shortcuts[letter]();
      } else if (/^\d$/.test(letter)) {
        focus("length");
      }
    }
  }

  function refresh() {
    draft = caughtUp(season, draft);
    // A sync may land between two digits.
    draw(!isUntouched(draft));
  }

  return { element, refresh, onKey, focus: layout.box("length") };
}
