import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { BackendError, messageOf } from '../core/errors.ts';
import type { Platform } from './types.ts';

/** Held for good: Dawn crashes if this is collected while one of its devices lives. */
let gpu: Promise<GPU> | undefined;

export const platform: Platform = {
  name: 'node',
  cores: availableParallelism(),

  startWorker(script, onMessage, onError) {
    // With no inherited flags, since `--input-type=module` would change how the script is read.
    const worker = new Worker(`const port = require('node:worker_threads').parentPort;${script}`, {
      eval: true,
      execArgv: [],
    });
    worker.on('message', onMessage).on('error', onError);
    return {
      post: (message) => worker.postMessage(message),
      setBusy: (busy) => (busy ? worker.ref() : worker.unref()),
    };
  },

  mayHaveGpu: () => process.platform !== 'linux' || ['/dev/dri', '/dev/nvidia0', '/dev/dxg'].some(existsSync),

  async webgpu() {
    try {
      return await (gpu ??= import('webgpu').then(({ create }) => create([])));
    } catch (error) {
      throw new BackendError(`the optional package "webgpu" does not load (${messageOf(error)})`);
    }
  },

  readFile: (path) => readFile(path),
};
