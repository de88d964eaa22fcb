// What the bundler supplies.

declare const WORKER_SOURCE: string;

declare module "engine.wasm.xz" {
  const address: string;
  export default address;
}

declare module "grammars/*" {
  const text: string;
  export default text;
}
