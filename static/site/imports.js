// The import's preview. A list that is changed has the file read again at once. From the keyboard that
// waits for Enter, since each arrow key changes a list.

const form = document.querySelector("form#draft");
if (form instanceof HTMLFormElement) watch(form);

/** @param {HTMLFormElement} form */
function watch(form) {
  let byKeyboard = false;
  const isList = (/** @type {EventTarget | null} */ target) =>
    target instanceof HTMLSelectElement && !target.closest("#settings");

  /** @param {Element} list */
  function readAgain(list) {
    const at = form.elements.namedItem("at");
    if (at instanceof HTMLInputElement) at.value = list.id;
    form.requestSubmit(form.querySelector("button"));
  }

  form.classList.add("scripted");
  form.addEventListener("pointerdown", () => {
    byKeyboard = false;
  });
  form.addEventListener("keydown", (event) => {
    byKeyboard = true;
    const { key, target } = event;
    if (key !== "Enter" || !(target instanceof HTMLElement)) return;
    if (isList(target) && target.matches(".changed")) {
      event.preventDefault();
      readAgain(target);
    } else if (target.matches(".question .field input")) {
      // This box does not settle its question alone, so the buttons come next.
      event.preventDefault();
      target.closest(".question")?.querySelector("button")?.focus();
    }
  });
  form.addEventListener("change", ({ target }) => {
    if (!(target instanceof HTMLElement && isList(target))) return;
    target.classList.add("changed");
    if (!byKeyboard) readAgain(target);
  });
  form.addEventListener("submit", () => form.setAttribute("aria-busy", "true"));
  window.addEventListener("pageshow", () => form.removeAttribute("aria-busy"));
}
