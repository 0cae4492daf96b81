import { platform } from '#platform';
import { InputError } from '../../core/errors.ts';
import type { WorkerHandle } from '../../platform/types.ts';
import type { Reply, Request } from './protocol.ts';

/** One worker, the inputs that it holds, and the task that it is doing. */
export class Thread {
  dead = false;
  private readonly worker: WorkerHandle;
  private readonly held = new Map<string, object>();
  private task?: { resolve(output: unknown): void; reject(error: Error): void };

  constructor(script: string, module: WebAssembly.Module) {
    this.worker = platform.startWorker(
      script,
      (reply) => this.settle(reply as Reply),
      (error) => {
        this.dead = true;
        this.task?.reject(new Error(`A worker failed: ${error.message}`));
      },
    );
    this.worker.post({ module } satisfies Request);
    this.worker.setBusy(false);
  }

  get busy(): boolean {
    return this.task !== undefined;
  }

  run(task: string, kept: Record<string, object>, fresh: object): Promise<unknown> {
    const keep = Object.entries(kept).filter(([name, value]) => this.held.get(name) !== value);
    this.worker.post({
      task,
      keep: Object.fromEntries(keep),
      kept: Object.keys(kept),
      fresh,
    } satisfies Request);
    for (const [name, value] of keep) this.held.set(name, value);
    this.worker.setBusy(true);
    return new Promise((resolve, reject) => (this.task = { resolve, reject }));
  }

  private settle(reply: Reply): void {
    const { task } = this;
    this.task = undefined;
    this.worker.setBusy(false);
    if ('output' in reply) return task?.resolve(reply.output);
    const { place, reason } = reply.failure;
    task?.reject(place === undefined ? new Error(reason) : new InputError(place, reason));
  }
}
