// A worker's whole program. It is bundled into a string, and runs alike in Node and in a browser.
import { InputError, messageOf } from '../../core/errors.ts';
import { TASKS } from '../../models/tasks.ts';
import { Kernels } from './memory.ts';
import type { Reply, Request, Task } from './protocol.ts';

/** src/platform puts this in scope. */
declare const port: MessagePort;

const store: Record<string, object> = {};
let kernels: Kernels;

port.addEventListener('message', ({ data: request }: MessageEvent<Request>) => {
  if ('module' in request) {
    kernels = new Kernels(request.module);
    return;
  }
  let reply: Reply;
  try {
    Object.assign(store, request.keep);
    const input = {
      ...Object.fromEntries(request.kept.map((name) => [name, store[name]])),
      ...request.fresh,
    };
    const task = (TASKS as Record<string, Task<never, unknown>>)[request.task];
    reply = { output: task(input as never, kernels) };
  } catch (error) {
    reply = {
      failure:
        error instanceof InputError
          ? { place: error.place, reason: error.reason }
          : { reason: messageOf(error) },
    };
  }
  port.postMessage(reply);
});
