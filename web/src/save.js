// Offers downloads.

/**
 * @param {string} name
 * @param {BlobPart} content
 */
export function save(name, content) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/**
 * Saves an SVG document as a PNG of three times its size, which prints at 288 dpi.
 * @param {string} name
 * @param {string} svg
 * @param {(message: string) => void} fail
 */
export async function savePicture(name, svg, fail) {
  try {
    const image = new Image();
    image.src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
    await image.decode();
    const zoom = Math.min(3, 16_000 / Math.max(image.width, image.height));
    const canvas = new OffscreenCanvas(image.width * zoom, image.height * zoom);
    canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
    save(name, await canvas.convertToBlob());
  } catch (error) {
    fail(`${name} could not be drawn (${error}). Download the SVG instead.`);
  }
}
