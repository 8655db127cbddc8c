/** Sampling fish one by one, at a weir or from a net. */

import { creation } from "../data/changes.js";
import { takeOverTyping } from "../data/drafts.js";
import { lineText } from "../rules/describe.js";
import { draftNotices } from "../rules/draft-notices.js";
import {
  caughtUp,
  draftAfter,
  firstDraft,
  fishValues,
  followingRun,
  isUntouched,
  NO_DRAFT,
  numbersOf,
  sheetKind,
  tagToSkip,
  withTagSkipped,
  withValues,
} from "../rules/fish-draft.js";
import { boxAfter } from "../rules/next-box.js";
import { schedule } from "../rules/punches.js";
import { withFullTags } from "../rules/tags.js";
import { parseValues } from "../rules/values.js";
import { dateNotices, noticesFor, purposeNotices } from "../rules/warnings.js";
import { DOUBLE_TAP_MS } from "../ui/bounce.js";
import { isUnderWay, typeOn, typeOver } from "../ui/caret.js";
import { afterPaint, h, setHidden } from "../ui/dom.js";
import { keypad } from "../ui/keypad.js";
import { noticeBoard } from "../ui/notices.js";
import { punchCard } from "../ui/punch-card.js";
import { fishCorrection } from "./fish-correction.js";
import { fishFigures } from "./fish-figures.js";
import { fishKeys } from "./fish-keys.js";
import { fishLayout } from "./fish-layout.js";
import { fishSheet } from "./fish-sheet.js";

/** @import { App } from "../app.js" */
/** @import { Entry, Values } from "../data/types.js" */
/** @import { FishDraft } from "../rules/fish-draft.js" */
/** @import { Part } from "./sheet.js" */

/** @param {App} app @param {() => Entry} header @returns {Part} */
export function fishPart(app, header) {
  const { season, recorder } = app;
  const form = season.forms.fish;
  // The next tag and scale go on from sheet to sheet. A half-typed fish stays on its own.
  const name = `fish/${sheetKind(header())}`;
  const bench = app.draft(name, app.draft(name, NO_DRAFT).isKept ? NO_DRAFT : firstDraft(season, header()));
  const inHand = app.draft("fish in hand", { typed: NO_DRAFT.typed }, header());
  const { species } = bench.value.carried;
  takeOverTyping(bench, inHand, species ? { species } : {});
  const draft = () => ({ ...bench.value, ...inHand.value });
  let triedToSave = false;
  // The Save that opened this sheet is in the same place as this one.
  let savedAt = performance.now();

  const layout = fishLayout(season, header().form, change, skipTag);
  const board = noticeBoard(change);
  const punches = punchCard(season, (marks) => change({ recaptured: true, marks_seen: marks }));
  const progress = fishFigures(season);
  const correction = fishCorrection(app, header, {
    skipped: () => draft().skipped,
    follow(series, last, skipped) {
      const before = bench.value;
      return {
        draft: bench.movedTo(followingRun(season, before, series, last, skipped)),
        onUndo: putBack(before),
      };
    },
    redraw() {
      draw();
      drawSheet();
    },
    onClose() {
      savedAt = performance.now();
      refresh();
      aim("length");
    },
  });
  const sheet = fishSheet(season, correction.open, drawSheet);
  const drawSheetSoon = afterPaint(drawSheet);
  const refreshSoon = afterPaint(refresh);
  let saving = 0;
  const work = h("div", { class: "work" }, layout.above, board.element, layout.below);
  const element = h("div", { class: "bench fish" });
  const home = () => (correction.isOpen() ? correction.firstBox() : layout.box("length"));
  const pad = keypad(element, "Save", () => (correction.isOpen() ? correction.save() : save()), home);
  element.append(
    h("div", { class: "desk" }, sheet.element, correction.element, work),
    h("div", { class: "side" }, progress.element, punches.element, pad),
  );

  /** @param {FishDraft} next */
  function keep({ typed, ...rest }) {
    const { typed: _typed, ...before } = bench.value;
    if (!bench.isKept || JSON.stringify(rest) !== JSON.stringify(before)) bench.set(rest);
    if (Object.keys(typed).length) inHand.set({ typed });
    else if (inHand.isKept) inHand.clear();
  }

  /** Numbers that were never used are offered again. @param {FishDraft} before */
  function putBack(before) {
    return () => {
      bench.set(numbersOf(before));
      app.refresh();
    };
  }

  function read() {
    const typed = fishValues(season, header(), draft());
    const { values, errors } = parseValues(form, withFullTags(season, typed, draft().lot));
    const notices = [...draftNotices(season, header(), draft(), values), ...noticesFor(season, form, values)];
    return { typed, values, errors, notices };
  }

  /** Send the pad and the keyboard to a box. A length that was begun goes on. @param {string} name */
  function aim(name) {
    const box = layout.box(name);
    if (document.activeElement === box && (isUnderWay(box) || !box.value)) return;
    (name === "length" && /^\d{1,2}$/.test(box.value) ? typeOn : typeOver)(box);
    if (name !== "length") box.scrollIntoView({ block: "nearest" });
  }

  /** @param {Values} tapped */
  function aimAfter(tapped) {
    const current = element.querySelector("input.pad-target");
    const from = current instanceof HTMLInputElement && !current.closest("[hidden]") ? current.name : "";
    const to = boxAfter(season, fishValues(season, header(), draft()), tapped, from);
    // A menu keeps the keyboard, whose arrows change it step by step.
    if (to !== from || !document.activeElement?.matches("select, button")) aim(to);
  }

  /** @param {Values} values @param {boolean} [typing] */
  function change(values, typing) {
    keep(withValues(season, header(), draft(), values));
    recorder.fade();
    draw(typing);
    if ("scales" in values || "vials" in values) drawSheet();
    if (!typing) aimAfter(values);
  }

  function skipTag() {
    const [before, tag] = [bench.value, tagToSkip(season, draft(), read().values)];
    keep(withTagSkipped(season, draft(), tag));
    recorder.tell("Skipped", `Tag ${tag}`, putBack(before));
    draw();
    aimAfter({});
  }

  function drawSheet() {
    const { scales, vials } = draft();
    const inUse = [scales ? "scale" : "", vials ? "vial" : ""];
    sheet.show({ fish: season.ledger.fishOn(header().id), inUse, ...correction.marks() });
  }

  /** Doubts about the sheet itself. Their remedies are on its Details. */
  function sheetNotices() {
    const { form: kind, values } = header();
    const notices = [...dateNotices(season, kind, values.date), ...purposeNotices(season, kind, values)];
    return notices.map(({ level, text }) => ({ level, text }));
  }

  /** @param {boolean} [typing] */
  function draw(typing) {
    const { typed, values, errors, notices } = read();
    const { lot, scales, vials, twoTags } = draft();
    const canSkip = Boolean(tagToSkip(season, draft(), values));
    layout.show({ ...typed, lot: lot || null, scales, vials, twoTags }, canSkip);
    const inspecting = values.recaptured || (header().values.stage === "recovery" && !values.mark_given);
    const isPunched =
      inspecting && schedule(season).some(({ mark }) => season.code("mark", mark)?.details.side);
    punches.show(values.mark_given, isPunched && !correction.isOpen() ? (values.marks_seen ?? []) : null);
    progress.show(header(), values.species);
    board.show([...(triedToSave ? errors : []), ...notices, ...sheetNotices()], typing);
    setHidden(work, correction.isOpen());
    correction.refresh();
  }

  function save() {
    const entered = draft();
    if (isUntouched(entered) && performance.now() - savedAt < DOUBLE_TAP_MS) return;
    const { values, errors, notices } = read();
    triedToSave = errors.length > 0;
    if (triedToSave) {
      draw();
      board.element.scrollIntoView({ block: "nearest" });
      return;
    }
    if (isUntouched(entered)) notices.push({ level: "warning", text: "No sex or length was entered." });
    // The next fish starts at once, so that keys typed while the disk works are not lost.
    const fish = creation(form, values);
    const steps = [inHand.saved(), bench.movedTo(draftAfter(season, entered, values, fish.record))];
    const options = { draft: steps, notices, onUndo: putBack(entered) };
    saving++;
    recorder.save(fish, lineText(season, "fish", values), options).finally(() => saving--);
    savedAt = performance.now();
    draw();
    aim("length");
  }

  const onEntryKey = fishKeys(season, {
    draft,
    keep,
    change,
    aim,
    save,
    warn: (words) => recorder.warn(words),
  });

  function refresh() {
    if (!element.isConnected) return;
    const [before, after] = [draft(), caughtUp(season, header(), draft())];
    if (JSON.stringify(numbersOf(after)) !== JSON.stringify(numbersOf(before))) bench.set(numbersOf(after));
    // A sync may land between two digits.
    draw(!isUntouched(after));
    drawSheetSoon();
  }

  drawSheet();
  correction.refresh();
  return {
    element,
    // The next fish is on screen already, and the new row and totals must not hold up the word "Saved".
    refresh: () => (saving ? refreshSoon() : refresh()),
    onKey: (event) => (correction.isOpen() ? correction.onKey : onEntryKey)(event),
    focus: home(),
    close: correction.close,
  };
}
