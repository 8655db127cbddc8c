import { shortDate } from "../rules/calendar.js";
import { placeText } from "../rules/describe.js";
import { countsPart } from "./counts.js";
import { askingTheDay } from "./day-question.js";
import { editorScreen, newRecordScreen } from "./editor.js";
import { fishPart } from "./fish.js";
import { lengthsPart } from "./lengths.js";
import { linesPart } from "./review.js";
import { surveyPart } from "./survey.js";
import { trackingPart } from "./tracking.js";

/** @import { App, Screen } from "../app.js" */
/** @import { Entry } from "../data/types.js" */

/** One tab of a sheet. @typedef {Omit<Screen, "title">} Part */

const ADDS_NO_LINES = new Set(["Details", "Review"]);

/**
 * A header and its lines: a weir day, a set, a trap check or a survey.
 * @param {App} app
 * @param {Entry} header
 * @param {string} asked The tab's name, or blank for the first.
 * @returns {Screen}
 */
export function sheetScreen(app, header, asked) {
  const { season } = app;
  const current = () => season.ledger.get(header.id) ?? header;
  /** @type {Record<string, () => Part>} */
  const parts = {};
  const lineForms = header.voided ? [] : season.lineForms(header.form);
  // At a weir that tags, fish are sampled one by one. Elsewhere most are only counted.
  if (header.form === "weir_day" && season.rules.protocol.tags_at_weir) lineForms.reverse();
  for (const form of lineForms) {
    if (form.tally) parts.Counts = () => countsPart(app, current, form);
    else if (form.name === "bycatch_count") parts.Bycatch = () => countsPart(app, current, form);
    else if (form.tallies?.length) parts.Counts = () => surveyPart(app, current, form);
    else if (form.name !== "fish") {
      if (form.name === "detection") parts.Tags = () => trackingPart(app, current, form);
      parts.Add = () => newRecordScreen(app, form, header);
    } else {
      if (header.form === "trap_check") parts.Lengths = () => lengthsPart(app, current);
      parts.Fish = () => fishPart(app, current);
    }
  }
  parts.Details = () => editorScreen(app, header);
  parts.Review = () => linesPart(app, current);

  const labels = Object.keys(parts);
  const chosen = labels.find((label) => label.toLowerCase() === asked) ?? labels[0];
  const part = parts[chosen]();
  return {
    ...(ADDS_NO_LINES.has(chosen) ? part : askingTheDay(app, current, part)),
    title: placeText(season, header),
    subtitle: `${shortDate(header.values.date)} · ${season.forms[header.form].label}`,
    back: "#/",
    tabs: labels.map((label) => ({
      label,
      href: `#/sheet/${header.id}/${label.toLowerCase()}`,
      current: label === chosen,
    })),
  };
}
