// The libraries that the page ships. They are minified into one global, apart from our own scripts.
export { decompress } from "brotli/decompress";
export { Idiomorph } from "idiomorph";
