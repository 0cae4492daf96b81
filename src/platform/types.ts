import type { ReadFile } from '../scene/types.ts';

export interface WorkerHandle {
  post(message: unknown): void;
  /** A busy worker keeps Node running; an idle one does not. */
  setBusy(busy: boolean): void;
}

/** The few things that differ between Node and a browser. `#platform` resolves to one or the other. */
export interface Platform {
  name: 'node' | 'browser';
  cores: number;
  /** Runs `script` in a new worker, with its end of the channel in a variable named `port`. */
  startWorker(
    script: string,
    onMessage: (data: unknown) => void,
    onError: (error: Error) => void,
  ): WorkerHandle;
  /** False when there is certainly no graphics card, so that `auto` need not load a driver to find that out. */
  mayHaveGpu(): boolean;
  /** Rejects with a BackendError when there is no WebGPU. */
  webgpu(): Promise<GPU>;
  /** Reads the files that a scene names, when the caller gives no way to. */
  readFile?: ReadFile;
}
