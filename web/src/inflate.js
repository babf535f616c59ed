// The browser's own gzip, which is several times as fast as one in WASM.

/** The packed bytes that are unpacked at once. They may stand for a thousand times as many. */
const piece = 64 << 10;
const block = 64 * piece;

/**
 * Returns a function that gives a file's next unpacked bytes, and none at its end. Each call
 * overwrites the bytes of the last.
 * @param {Blob} file
 * @returns {() => Promise<Uint8Array>}
 */
export function inflate(file) {
  let offset = 0;
  const packed = new ReadableStream({
    async pull(controller) {
      const bytes = new Uint8Array(await file.slice(offset, (offset += block)).arrayBuffer());
      for (let at = 0; at < bytes.length; at += piece) controller.enqueue(bytes.subarray(at, at + piece));
      if (offset >= file.size) controller.close();
    },
  }, { highWaterMark: block / piece });
  const reader = packed.pipeThrough(new DecompressionStream("gzip")).getReader();
  const room = new Uint8Array(4 * piece); // small enough to stay in the processor's cache
  /** @type {Uint8Array} */
  let rest = new Uint8Array(0);
  return async () => {
    let filled = 0;
    while (filled < room.length) {
      if (rest.length === 0) {
        const { value, done } = await reader.read();
        if (done) break;
        rest = value;
      }
      const part = rest.subarray(0, room.length - filled);
      room.set(part, filled);
      filled += part.length;
      rest = rest.subarray(part.length);
    }
    return room.subarray(0, filled);
  };
}
