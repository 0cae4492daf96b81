import { InputError, messageOf } from '../../core/errors.ts';

/** What a method in the worker gets besides its input. */
export interface Call<Update = never> {
  signal: AbortSignal;
  report(update: Update): void;
}

type Method = (input: never, call: Call<unknown>) => Promise<unknown>;
type Request = { id: number; method: string; input: unknown } | { id: number; cancel: true };
type Reply = { id: number } & (
  { update: unknown } | { output: unknown } | { failure: { place?: string; reason: string } }
);

/** Answers the page's calls, inside the worker. */
export function serve(methods: Record<string, Method>): void {
  // WebKit runs a worker's first module a second time when another module imports from it.
  if (self.onmessage) return;
  const running = new Map<number, AbortController>();
  const reply = (message: Reply) => self.postMessage(message);
  self.onmessage = async ({ data }: MessageEvent<Request>) => {
    const { id } = data;
    if ('cancel' in data) return running.get(id)?.abort();
    const abort = new AbortController();
    running.set(id, abort);
    try {
      const call = { signal: abort.signal, report: (update: unknown) => reply({ id, update }) };
      reply({ id, output: await methods[data.method](data.input as never, call) });
    } catch (error) {
      const { place, reason = messageOf(error) } = error as Partial<InputError>;
      reply({ id, failure: { place, reason } });
    } finally {
      running.delete(id);
    }
  };
}

/** The worker's methods, as the page calls them. */
export type Remote<Methods> = {
  [Name in keyof Methods]: Methods[Name] extends (
    input: infer Input,
    call: Call<infer Update>,
  ) => infer Output
    ? (input: Input, call?: Partial<Call<Update>>) => Output
    : never;
};

/** Folds updates into one until the next frame, so that a page that draws slowly falls no further behind. */
function oncePerFrame(deliver: (update: unknown) => void): (update: unknown) => void {
  let waiting: unknown;
  return (update) => {
    if (waiting === undefined) {
      requestAnimationFrame(() => {
        deliver(waiting);
        waiting = undefined;
      });
    }
    waiting = typeof update === 'object' ? Object.assign(waiting ?? {}, update) : update;
  };
}

/** Calls into a worker. A cancelled call rejects at once, and nothing more is heard from it. */
export function connect<Methods>(worker: Worker): Remote<Methods> {
  const listeners = new Map<number, (reply: Reply) => void>();
  let lastId = 0;
  let breakdown: string | undefined;
  worker.onmessage = ({ data }: MessageEvent<Reply>) => listeners.get(data.id)?.(data);
  worker.onerror = ({ message }) => {
    const reason = `The engine stopped: ${message ?? 'its script did not load'}. Reload the page.`;
    if (!message) breakdown = reason;
    for (const [id, listener] of listeners) listener({ id, failure: { reason } });
  };

  const call = (method: string, input: unknown, { signal, report }: Partial<Call<unknown>> = {}) =>
    new Promise((resolve, reject) => {
      if (breakdown) throw new Error(breakdown);
      signal?.throwIfAborted();
      const id = ++lastId;
      const cancel = () => {
        listeners.delete(id);
        worker.postMessage({ id, cancel: true } satisfies Request);
        reject(signal?.reason);
      };
      signal?.addEventListener('abort', cancel, { once: true });
      const pass = oncePerFrame((update) => listeners.has(id) && report?.(update));
      listeners.set(id, (reply) => {
        if ('update' in reply) return pass(reply.update);
        listeners.delete(id);
        signal?.removeEventListener('abort', cancel);
        if ('output' in reply) return resolve(reply.output);
        const { place, reason } = reply.failure;
        reject(place === undefined ? new Error(reason) : new InputError(place, reason));
      });
      worker.postMessage({ id, method, input } satisfies Request);
    });
  return new Proxy({}, { get: (_, method: string) => call.bind(null, method) }) as Remote<Methods>;
}
