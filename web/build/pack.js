// Packs a file with Brotli: node pack.js FROM TO. Go's standard library cannot.
import { existsSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { brotliCompressSync, brotliDecompressSync, constants } from "node:zlib";

const [from, to] = process.argv.slice(2);
const plain = readFileSync(from);

// Packing takes many seconds, and finding that it has been done a fraction of one.
if (!existsSync(to) || !brotliDecompressSync(readFileSync(to)).equals(plain)) {
  const params = { [constants.BROTLI_PARAM_QUALITY]: constants.BROTLI_MAX_QUALITY, [constants.BROTLI_PARAM_LGWIN]: constants.BROTLI_MAX_WINDOW_BITS };
  writeFileSync(`${to}.new`, brotliCompressSync(plain, { params }));
  renameSync(`${to}.new`, to);
}
