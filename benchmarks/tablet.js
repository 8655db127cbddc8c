/** Runs in the field app's page: times a save, and enters fish in bulk through the screen itself. */
Object.assign(globalThis, {
  /** Resolves when the strip next says that an entry is on disk. */
  nextSaved() {
    const strip = document.querySelector(".strip");
    return new Promise((resolve) => {
      const observer = new MutationObserver(() => {
        if (!["saved", "warned"].includes(strip.dataset.state)) return;
        observer.disconnect();
        resolve();
      });
      observer.observe(strip, { attributes: true });
    });
  },

  /** Milliseconds from the finger's lifting to the end of the frame that draws "Saved". */
  async timeNextSave() {
    const lifted = new Promise((resolve) => addEventListener("pointerup", resolve, { once: true }));
    await nextSaved();
    await new Promise((resolve) =>
      requestAnimationFrame(() => scheduler.postTask(resolve, { priority: "user-blocking" })),
    );
    return performance.now() - (await lifted).timeStamp;
  },

  /** Do what comes before an entry's last tap, start the clock, and say where that tap goes. */
  async readyFor(entry) {
    if (entry === "fish") typeFish();
    await new Promise((drawn) => setTimeout(drawn, 150));
    const selector = { fish: ".save", tally: ".counter .primary", length: ".length-grid button" }[entry];
    const { x, y } = document.querySelector(selector).getBoundingClientRect();
    globalThis.timed = timeNextSave();
    return [x + 30, y + 30];
  },

  typeFish() {
    document.querySelector(".big .control:last-child button").click();
    const length = document.querySelector("input[name=length]");
    length.value = "612";
    length.dispatchEvent(new Event("input", { bubbles: true }));
  },

  async enterFish(count) {
    for (let fish = 0; fish < count; fish++) {
      typeFish();
      const saved = nextSaved();
      document.querySelector(".save").click();
      await saved;
    }
  },
});
