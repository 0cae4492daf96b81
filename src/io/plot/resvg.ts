// resvg can only be started asynchronously, and the library's exports return their bytes at once. So it runs in
// a worker, which is started for the first picture, and the caller sleeps until the pixels are there.
import type { MessagePort, Worker } from 'node:worker_threads';

const LONGEST_WAIT_MS = 120_000;

const SCRIPT = `
const { readFileSync } = require('node:fs');
const { wasm, library, fonts, port, done } = require('node:worker_threads').workerData;
let started;
port.on('message', async (svg) => {
  try {
    const { initWasm, Resvg } = require(library);
    await (started ??= initWasm(readFileSync(wasm)));
    const drawing = new Resvg(svg, { font: { fontBuffers: fonts.map((font) => readFileSync(font)) } });
    const image = drawing.render();
    port.postMessage(image.pixels);
    image.free();
    drawing.free();
  } catch (error) {
    port.postMessage(String(error));
  }
  Atomics.store(done, 0, 1);
  Atomics.notify(done, 0);
});`;

interface Renderer {
  worker: Worker;
  port: MessagePort;
  done: Int32Array;
}

let renderer: Renderer | undefined;

// Node's modules are not imported, since this file is in the browser's build too.
const threads = () => process.getBuiltinModule('node:worker_threads');

function start(): Renderer {
  const { resolve } = process.getBuiltinModule('node:module').createRequire(import.meta.url);
  const { port1, port2 } = new (threads().MessageChannel)();
  const done = new Int32Array(new SharedArrayBuffer(4));
  const workerData = {
    library: resolve('@resvg/resvg-wasm'),
    wasm: resolve('@resvg/resvg-wasm/index_bg.wasm'),
    fonts: ['', '-Bold'].map((weight) => resolve(`dejavu-fonts-ttf/ttf/DejaVuSans${weight}.ttf`)),
    port: port2,
    done,
  };
  // With no inherited flags, since `--input-type=module` would change how the script is read.
  const worker = new (threads().Worker)(SCRIPT, {
    eval: true,
    execArgv: [],
    workerData,
    transferList: [port2],
  });
  worker.unref();
  return { worker, port: port1, done };
}

/** The RGBA pixels of an SVG picture, in Node. */
export function resvgPixels(svg: string): Uint8Array {
  const { worker, port, done } = (renderer ??= start());
  Atomics.store(done, 0, 0);
  port.postMessage(svg);
  Atomics.wait(done, 0, 0, LONGEST_WAIT_MS);
  const answer: unknown = threads().receiveMessageOnPort(port)?.message;
  if (answer instanceof Uint8Array) return answer;
  renderer = undefined;
  void worker.terminate();
  throw new Error(`The PNG picture could not be painted (${answer ?? 'it took too long'}). Try .svg.`);
}
