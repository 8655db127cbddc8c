/** A spawner survey's tallies: live, dead and redds, by species. A fish is one tap. */

import { increment } from "../data/changes.js";
import { talliesKey, talliesOf } from "../data/indexes.js";
import { grouped } from "../rules/values.js";
import { dateNotices } from "../rules/warnings.js";
import { ignoreBounce } from "../ui/bounce.js";
import { button, h, setAttribute, setHidden, setText } from "../ui/dom.js";
import { noticeBoard } from "../ui/notices.js";
import { askCount } from "../ui/number-dialog.js";
import { speciesRows } from "../ui/species-rows.js";
import { strayReads } from "../ui/stray-reads.js";

/** @import { App } from "../app.js" */
/** @import { Entry, Form, Notice } from "../data/types.js" */
/** @import { Part } from "./sheet.js" */

const HELP = "A dash is not counted, which is not zero: tap None if you looked and saw none.";

/** @param {App} app @param {() => Entry} header @param {Form} form @returns {Part} */
export function surveyPart(app, header, form) {
  const { season, recorder } = app;

  /** @param {string} species @param {string} tally */
  function counter(species, tally) {
    const { label } = season.field(form.name, tally);
    const name = `${season.codeLabel("species", species)} ${label.toLowerCase()}`;

    /** Of all the sheet's lines, since a desk or a file may have added one. Null if none has a count. */
    function total() {
      const lines = season.ledger.live(talliesKey(header().id, species));
      const counts = lines.flatMap(({ values }) => values[tally] ?? []);
      return counts.length ? counts.reduce((sum, count) => sum + count, 0) : null;
    }

    /** Undoing a first tap leaves a blank, so the next must not be taken for a first too. @type {Promise<unknown> | null} */
    let firstTap = null;

    /** @param {number} step */
    async function add(step) {
      if (firstTap) await firstTap;
      const line = { [header().form]: header().id, species };
      const own = season.ledger.shared(form, line)?.values[tally] ?? 0;
      if (own + step < 0) return recorder.refuse(`${name} −${-step}`, "A count cannot go below zero.");
      const words = step ? `${step > 0 ? "+" : "−"}${grouped(Math.abs(step))}` : "none seen";
      const saved = recorder.save(increment(season.ledger, form, line, step, tally), `${name} ${words}`);
      if (!own) firstTap = saved;
    }

    const count = h("output", { "aria-label": `${name} tally`, "aria-live": "off" });
    const plus = button(`${label} +1`, () => add(1), { "aria-label": `${name} +1` });
    const minus = button("−1", () => add(-1), { "aria-label": `${name} −1` });
    const noneSeen = () => {
      ignoreBounce();
      add(0);
    };
    const none = button("None", noneSeen, { "aria-label": `${name} none seen` });
    const many = button("Many", () => askCount(`${name} to add`, add, { signed: true }), {
      "aria-label": `${name} add many`,
    });
    return {
      element: h("div", { class: "tally" }, plus, count, none, minus, many),
      paint() {
        const fish = total();
        setText(count, fish === null ? "—" : grouped(fish));
        setAttribute(plus, "class", fish === null ? "" : "primary");
        setHidden(none, fish !== null);
        setHidden(minus, fish === null);
        minus.disabled = (fish ?? 0) <= 0;
      },
    };
  }

  const rows = speciesRows(app, header, form, season.countedSpecies, (species) => {
    const counters = talliesOf(form).map((tally) => counter(species, tally));
    const title = h("h2", {}, season.codeLabel("species", species));
    return {
      element: h("section", { class: "tallies" }, title, ...counters.map(({ element }) => element)),
      paint() {
        for (const { paint } of counters) paint();
      },
    };
  });
  const board = noticeBoard(() => {});

  function refresh() {
    const { form: sheet, values } = header();
    /** @type {Notice[]} */
    const notices = dateNotices(season, sheet, values.date).map(({ level, text }) => ({ level, text }));
    if (values.not_surveyed)
      notices.push({
        level: "warning",
        text: "Details says that this reach was not surveyed, so no count is used.",
      });
    board.show(notices);
    rows.refresh();
  }

  const foot = [h("div", { class: "boxes" }, rows.another), h("p", { class: "help" }, HELP)];
  const element = h("div", { class: "page wide-page" }, board.element, rows.element, foot);
  return { element, refresh, onKey: strayReads(recorder) };
}
