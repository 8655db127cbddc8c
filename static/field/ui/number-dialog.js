import { ignoreBounce } from "./bounce.js";
import { typeOver } from "./caret.js";
import { button, h } from "./dom.js";
import { keypad } from "./keypad.js";
import { readNote, writeNote } from "./notes.js";

/**
 * Ask for a whole number of fish. Digits that a reload or Back cut short are there when it is next asked,
 * to be added or typed over.
 * @param {string} question
 * @param {(count: number) => void} onAnswer
 * @param {{signed: boolean}} options With `signed`, a negative number takes fish away.
 */
export function askCount(question, onAnswer, { signed }) {
  const input = h("input", { inputmode: "none", "data-pad": true, autocomplete: "off", autofocus: true });
  input.toggleAttribute("data-signed", signed);
  const note = `count/${location.hash}/${question}`;
  input.value = readNote("sessionStorage", note) ?? "";
  input.addEventListener("input", () => writeNote("sessionStorage", note, input.value));
  const fault = h("p", { class: "fault", role: "alert" });
  const dialog = h("dialog", { "aria-label": question, onclose: () => dialog.remove() });
  // It must not add to a sheet that is no longer on screen.
  const leave = () => dialog.close();
  window.addEventListener("hashchange", leave, { once: true });
  dialog.addEventListener("close", () => window.removeEventListener("hashchange", leave));
  dialog.addEventListener("cancel", () => writeNote("sessionStorage", note));
  const close = () => {
    writeNote("sessionStorage", note);
    dialog.close();
    ignoreBounce();
  };
  const submit = () => {
    const pattern = signed ? /^-?\d{1,7}$/ : /^\d{1,7}$/;
    if (!pattern.test(input.value) || !Number(input.value)) {
      fault.textContent = "Type a whole number of fish, up to seven digits.";
    } else if (dialog.open) {
      close();
      onAnswer(Number(input.value));
    }
  };
  input.addEventListener("keydown", (event) => {
    if (event.key !== "Enter") return;
    event.preventDefault();
    submit();
  });
  dialog.append(
    h("label", { class: "control readout" }, h("span", {}, question), input),
    fault,
    keypad(dialog, "Add", submit),
    button("Cancel", close),
  );
  document.body.append(dialog);
  dialog.showModal();
  typeOver(input);
  ignoreBounce();
}
