// Lets the browser install the page as an app. A browser reads a manifest and its icons
// whenever it likes, which the lock would refuse, so they are data: URLs made here.
import { home } from "./offline.js";

/**
 * @param {HTMLImageElement} image
 * @param {number} side
 */
function icon(image, side) {
  const canvas = Object.assign(document.createElement("canvas"), { width: side, height: side });
  canvas.getContext("2d", { willReadFrequently: true })?.drawImage(image, 0, 0, side, side);
  return { src: canvas.toDataURL(), sizes: `${side}x${side}`, type: "image/png" };
}

export async function offerInstall() {
  const image = new Image();
  image.src = /** @type {HTMLLinkElement} */ (document.querySelector("link[rel=icon]")).href;
  await image.decode();
  const manifest = {
    name: document.title,
    description: document.querySelector("meta[name=description]")?.getAttribute("content"),
    id: home,
    scope: home,
    start_url: home,
    display: "standalone",
    icons: [icon(image, 192), icon(image, 512)],
  };
  const href = `data:application/manifest+json,${encodeURIComponent(JSON.stringify(manifest))}`;
  document.head.append(Object.assign(document.createElement("link"), { rel: "manifest", href }));
}
