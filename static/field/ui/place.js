/** Where the crew was on a screen, so that the next digit goes where it would have gone. */

import { isUnderWay, typeOn, typeOver } from "./caret.js";

/**
 * @typedef {object} Place
 * @property {string} box The name of the box that had the caret.
 * @property {string} text What it held.
 * @property {boolean} underWay Whether that was being typed.
 * @property {boolean[]} unfolded
 * @property {number[]} scrolled
 */

/** @param {HTMLElement} main */
const scrollers = (main) => [main, ...main.querySelectorAll(".work, .side")];

/** @param {HTMLElement} main @returns {Place} */
export function placeIn(main) {
  const found = main.querySelector("input:focus") ?? main.querySelector("input.pad-target");
  const box = found instanceof HTMLInputElement ? found : null;
  return {
    box: box?.name ?? "",
    text: box?.value ?? "",
    underWay: Boolean(box?.value && isUnderWay(box)),
    unfolded: Array.from(main.querySelectorAll("details"), ({ open }) => open),
    scrolled: scrollers(main).map(({ scrollTop }) => scrollTop),
  };
}

/** @param {HTMLElement} main @param {Place} place @param {boolean} onlyMidWord */
export function returnTo(main, { box: name, text, underWay, unfolded, scrolled }, onlyMidWord) {
  const box = [...main.querySelectorAll("input")].find((input) => name && input.name === name);
  const isMidWord = underWay && box?.value === text;
  if (onlyMidWord && !isMidWord) return;
  for (const [index, fold] of main.querySelectorAll("details").entries()) fold.open ||= unfolded[index];
  if (box) (isMidWord ? typeOn : typeOver)(box);
  for (const [index, part] of scrollers(main).entries()) part.scrollTop = scrolled[index] ?? 0;
}
