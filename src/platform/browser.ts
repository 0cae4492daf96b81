import { BackendError } from '../core/errors.ts';
import type { Platform } from './types.ts';

export const platform: Platform = {
  name: 'browser',
  cores: globalThis.navigator?.hardwareConcurrency || 2,

  startWorker(script, onMessage, onError) {
    const url = URL.createObjectURL(new Blob(['const port = self;', script], { type: 'text/javascript' }));
    const worker = new Worker(url);
    worker.addEventListener('message', (event) => onMessage(event.data));
    worker.addEventListener('error', (event) => onError(new Error(event.message || 'it could not start')));
    return { post: (message) => worker.postMessage(message), setBusy() {} };
  },

  mayHaveGpu: () => true,

  async webgpu() {
    if (!navigator.gpu)
      throw new BackendError('this browser has no WebGPU, or the page is not on HTTPS or localhost');
    return navigator.gpu;
  },
};
