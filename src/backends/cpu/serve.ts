import { InputError, messageOf } from '../../core/errors.ts';
import { Kernels } from './memory.ts';
import type { Reply, Request, TaskTable } from './protocol.ts';
import { handedOver } from './transfer.ts';

/** src/platform puts this in scope. */
declare const port: MessagePort;

/** A worker's side of the pool. It runs alike in Node and in a browser, and is sent one task at a time. */
export function serve(tasks: TaskTable): void {
  const store: Record<string, object> = {};
  let kernels: Kernels;

  port.addEventListener('message', async ({ data: request }: MessageEvent<Request>) => {
    if ('module' in request) {
      kernels = new Kernels(request.module);
      return;
    }
    try {
      Object.assign(store, request.keep);
      const input = {
        ...Object.fromEntries(request.kept.map((name) => [name, store[name]])),
        ...request.fresh,
      };
      const output = await tasks[request.task](input as never, kernels);
      port.postMessage({ output } satisfies Reply, handedOver(output));
    } catch (error) {
      const failure =
        error instanceof InputError
          ? { place: error.place, reason: error.reason }
          : { reason: messageOf(error) };
      port.postMessage({ failure } satisfies Reply);
    }
  });
}
