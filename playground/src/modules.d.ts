// What build.ts supplies beside the packages in package.json.

declare module "*.bl" {
  const source: string;
  export default source;
}

/** Go's own glue for js/wasm, which defines the class Go. */
declare module "go-wasm-exec";

declare class Go {
  env: Record<string, string>;
  importObject: WebAssembly.Imports;
  run(instance: WebAssembly.Instance): Promise<void>;
}

declare const EXAMPLES: import("./examples").Example[];
declare const EXAMPLE_DATA: Record<string, string>;
