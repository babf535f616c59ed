// Gets the program: from the offline copy, from the host, or out of the single file.
import { decompress } from "brotli/decompress";
import { keptResponse } from "./offline.js";

const { src = "", integrity, size } = /** @type {HTMLElement} */ (document.getElementById("program")).dataset;

/** The program's address, which holds its hash. The single file has none. */
export const programPath = src.startsWith("data:") ? undefined : src;

/** Returns the program as it is shipped, packed with Brotli. */
export async function fetchProgram() {
  const response =
    (programPath && (await keptResponse(programPath))) ||
    (await fetch(src, { integrity }).catch(() => {
      throw new Error("its program is missing, damaged or out of reach");
    }));
  return new Uint8Array(await response.arrayBuffer());
}

/**
 * The page unpacks the program itself, so that it is as small on a host that compresses nothing.
 * @param {Uint8Array} packed
 */
export function compile(packed) {
  return WebAssembly.compile(/** @type {Uint8Array<ArrayBuffer>} */ (decompress(packed, Number(size))));
}
