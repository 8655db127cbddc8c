/** Make a camera's picture small enough for a camp's link. */

const LONGEST_SIDE = 1600;
const MOST_BYTES = 500 * 1024;
const QUALITIES = [0.8, 0.6, 0.4, 0.2];

/**
 * A JPEG that is the right way up, and has none of the camera's own notes.
 * @param {Blob} file Anything that this browser can show.
 */
export async function shrunk(file) {
  const image = new Image();
  image.src = URL.createObjectURL(file);
  await image.decode().finally(() => URL.revokeObjectURL(image.src));
  const scale = Math.min(1, LONGEST_SIDE / Math.max(image.naturalWidth, image.naturalHeight));
  const canvas = document.createElement("canvas");
  canvas.width = Math.max(1, Math.round(image.naturalWidth * scale));
  canvas.height = Math.max(1, Math.round(image.naturalHeight * scale));
  const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  // What is transparent would otherwise turn black.
  context.fillStyle = "#fff";
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.imageSmoothingQuality = "high";
  context.drawImage(image, 0, 0, canvas.width, canvas.height);
  /** @type {Blob | null} */
  let jpeg = null;
  for (const quality of QUALITIES) {
    if (jpeg && jpeg.size <= MOST_BYTES) break;
    jpeg = await new Promise((resolve) => canvas.toBlob(resolve, "image/jpeg", quality));
  }
  // Safari holds on to a canvas's memory until it is emptied.
  canvas.width = 0;
  if (!jpeg) throw new Error("The picture could not be drawn.");
  return jpeg.arrayBuffer();
}
