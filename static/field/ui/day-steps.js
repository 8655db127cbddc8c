import { addDays } from "../rules/calendar.js";
import { h } from "./dom.js";

/** Links to the same screen for the days beside this one. @param {string} screen @param {string} date */
export const daySteps = (screen, date) => [
  h("a", { class: "button", href: `#/${screen}/${addDays(date, -1)}` }, "Day before"),
  h("a", { class: "button", href: `#/${screen}/${addDays(date, 1)}` }, "Day after"),
];
