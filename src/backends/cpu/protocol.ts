import type { Kernels } from './memory.ts';

/** A piece of work for one worker. It should end within some tens of milliseconds, as it cannot be cancelled. */
export type Task = (input: never, kernels: Kernels) => unknown;
export type TaskTable = Record<string, Task>;

export type Request =
  | { module: WebAssembly.Module }
  | {
      task: string;
      /** Inputs that the worker keeps, by name, until others of the same name replace them. */
      keep: Record<string, object>;
      /** The names of the kept inputs that the task takes. */
      kept: string[];
      fresh: object;
    };

export type Reply = { output: unknown } | { failure: { reason: string; place?: string } };
