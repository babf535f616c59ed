// What Go's wasm_exec.js defines. The build copies that file from the Go installation.
export {};

declare global {
  class Go {
    argv: string[];
    importObject: WebAssembly.Imports;
    run(instance: WebAssembly.Instance): Promise<void>;
  }
}
