import { preference } from "./tablet.js";

/** Each note is its pitch in hertz and its length in seconds. @type {Record<string, [OscillatorType, number[][]]>} */
const TUNES = {
  saved: [
    "sine",
    [
      [880, 0.06],
      [1320, 0.1],
    ],
  ],
  warning: [
    "square",
    [
      [330, 0.14],
      [247, 0.22],
    ],
  ],
  failed: [
    "sawtooth",
    [
      [196, 0.25],
      [147, 0.25],
      [196, 0.25],
      [147, 0.4],
    ],
  ],
};

/** @type {AudioContext | undefined} */
let audio;

/** Browsers let sound start only inside a tap or a key press, and a save ends after its tap. */
export function unlockSound() {
  if (preference("sound") === "off") return;
  audio ??= new AudioContext();
  if (audio.state !== "running") audio.resume().catch(() => {});
}

/** @param {"saved" | "warning" | "failed"} name */
export function sound(name) {
  if (!audio || preference("sound") === "off") return;
  const [type, notes] = TUNES[name];
  let start = audio.currentTime;
  for (const [frequency, seconds] of notes) {
    const tone = new OscillatorNode(audio, { type, frequency });
    const volume = new GainNode(audio);
    volume.gain.setValueAtTime(0.5, start).exponentialRampToValueAtTime(0.05, start + seconds);
    tone.connect(volume).connect(audio.destination);
    tone.start(start);
    start += seconds;
    tone.stop(start);
  }
}
