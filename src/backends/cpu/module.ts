import base64 from './kernels/index.ts?wasm';

let compiled: Promise<WebAssembly.Module> | undefined;

/** The kernels, compiled once and shared by every worker. */
export function kernelModule(): Promise<WebAssembly.Module> {
  return (compiled ??= WebAssembly.compile(Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0))));
}
