const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

const cleanups = new Set<() => void>();

function stop(signal: NodeJS.Signals): void {
  for (const cleanup of [...cleanups].reverse()) cleanup();
  for (const name of SIGNALS) process.off(name, stop);
  // Dying of the signal, and not by exiting, is what stops a shell's loop too.
  process.kill(process.pid, signal);
}

/**
 * Does `work`, and calls `cleanup` if Ctrl-C or a request to end comes meanwhile. At other times signals are left
 * to the system, which ends the process at once even in the middle of a long computation.
 */
export async function onInterrupt<T>(cleanup: () => void, work: () => Promise<T>): Promise<T> {
  if (cleanups.size === 0) for (const name of SIGNALS) process.on(name, stop);
  cleanups.add(cleanup);
  try {
    return await work();
  } finally {
    cleanups.delete(cleanup);
    if (cleanups.size === 0) for (const name of SIGNALS) process.off(name, stop);
  }
}
