const BUSY_MS = 40;

/** For long loops: now and then lets messages in, and throws if one of them has cancelled the work. */
export function pacer(signal?: AbortSignal): () => Promise<void> {
  let dueMs = performance.now() + BUSY_MS;
  return async () => {
    if (performance.now() >= dueMs) {
      await new Promise((resolve) => setTimeout(resolve));
      dueMs = performance.now() + BUSY_MS;
    }
    signal?.throwIfAborted();
  };
}
