import { Store } from './store.ts';

/** Work in the engine that the status bar shows and can cancel. */
export interface Task {
  label: string;
  /** From 0 to 1, once it is known. */
  fraction?: number;
  cancel(): void;
}

export const tasks = new Store<{ list: Task[] }>({ list: [] });

/** Shows a task in the status bar for as long as `run` takes. */
export async function track<Value>(
  task: Task,
  run: (progress: (fraction: number) => void) => Promise<Value>,
): Promise<Value> {
  tasks.set({ list: [...tasks.state.list, task] });
  try {
    return await run((fraction) => {
      task.fraction = fraction;
      tasks.set({});
    });
  } finally {
    tasks.set({ list: tasks.state.list.filter((other) => other !== task) });
  }
}

/** `track` for a call into the engine that reports its progress as a fraction. */
export function trackCall<Value>(
  label: string,
  run: (call: { signal: AbortSignal; report(fraction: number): void }) => Promise<Value>,
  abort = new AbortController(),
): Promise<Value> {
  return track({ label, cancel: () => abort.abort() }, (report) => run({ signal: abort.signal, report }));
}
