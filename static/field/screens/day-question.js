/** Asks before anything is added to another day's sheet. */

import { fullDate, shortDate } from "../rules/calendar.js";
import { isAnotherDays } from "../rules/sheet-day.js";
import { clockNotices } from "../rules/warnings.js";
import { ignoreBounce } from "../ui/bounce.js";
import { button, fill, h, setHidden } from "../ui/dom.js";
import { addressOf } from "../ui/lines.js";
import { noticeElement } from "../ui/notices.js";
import { sound } from "../ui/sounds.js";

/** @import { App } from "../app.js" */
/** @import { Entry } from "../data/types.js" */
/** @import { Part } from "./sheet.js" */

const NOTED_EVERY_MS = 60_000;

/** When the crew last chose to work on this sheet although it is another day's. @param {App} app @param {Entry} sheet */
export const dayAnswer = (app, sheet) => app.draft("another day", { keptAt: 0 }, sheet);

/** A tab that takes entries, behind the question. @param {App} app @param {() => Entry} header @param {Part} part @returns {Part} */
export function askingTheDay(app, header, part) {
  const { season } = app;
  const answer = dayAnswer(app, header());
  const question = h("div", { class: "page", hidden: true });
  const element = h("div", { class: "tab" }, question, part.element);
  const isDue = () => isAnotherDays(season.rules, header().values, answer.value.keptAt);

  function keep() {
    answer.set({ keptAt: Date.now() });
    ignoreBounce();
    refresh();
    part.focus?.focus({ preventScroll: true });
  }

  function ask() {
    const { form: name, values } = header();
    const { today, ledger, forms } = season;
    const label = forms[name].label.toLowerCase();
    const todays = ledger.shared(forms[name], { ...values, date: today });
    const [href, words] = todays
      ? [addressOf(season, todays), `Go to today's ${label}`]
      : [`#/new/${name}`, `Start today's ${label}`];
    fill(
      question,
      h(
        "section",
        { class: "card question", role: "alert" },
        h("h2", {}, `This sheet is for ${shortDate(values.date)}`),
        h("p", {}, `Today is ${fullDate(today)}. Which day do the next fish belong to?`),
        clockNotices(season).map((notice) => noticeElement(notice)),
        h("a", { class: "button primary", href }, words),
        button(`Keep adding to ${shortDate(values.date)}`, keep),
      ),
    );
  }

  function refresh() {
    const isAsking = isDue();
    setHidden(question, !isAsking);
    setHidden(part.element, isAsking);
    if (isAsking) ask();
    else part.refresh();
  }

  /** The day can turn between two draws, so each tap and key is checked. @param {Event} event */
  function isStopped(event) {
    if (!isDue()) {
      if (answer.isKept && Date.now() - answer.value.keptAt > NOTED_EVERY_MS)
        answer.set({ keptAt: Date.now() });
      return false;
    }
    if (question.hidden) {
      event.preventDefault();
      event.stopPropagation();
      app.recorder.refuse("That tap counted nothing.", "The day has turned.");
      ignoreBounce();
      refresh();
    } else if (event instanceof KeyboardEvent && /^\w$/.test(event.key)) {
      sound("warning");
    }
    return true;
  }

  part.element.addEventListener("click", isStopped, { capture: true });
  return { ...part, element, refresh, onKey: (event) => isStopped(event) || part.onKey?.(event) };
}
