import type { TASKS } from '../../models/tasks.ts';
import { kernelModule } from './module.ts';
import { Thread } from './thread.ts';

type Tasks = typeof TASKS;
export type TaskName = keyof Tasks;
export type InputOf<Name extends TaskName> = Parameters<Tasks[Name]>[0];
export type OutputOf<Name extends TaskName> = ReturnType<Tasks[Name]>;

/** Started when first needed, and reused by every later run. Idle ones do not keep Node alive. */
const started: Thread[] = [];

/** Runs tasks on a number of the workers. They share no memory, so a page needs no cross-origin isolation. */
export class Pool {
  readonly threads: number;
  private readonly module: WebAssembly.Module;

  private constructor(threads: number, module: WebAssembly.Module) {
    this.threads = threads;
    this.module = module;
  }

  static async open(threads: number): Promise<Pool> {
    return new Pool(threads, await kernelModule());
  }

  /**
   * Runs a task on the least busy worker, with `kept` and `fresh` together as its input. Each field of `kept`
   * is copied to a worker once, and not again while it is the same object, so it must not be changed.
   */
  run<Name extends TaskName, Kept extends Partial<InputOf<Name>> & Record<string, object>>(
    name: Name,
    kept: Kept,
    fresh: Omit<InputOf<Name>, keyof Kept>,
  ): Promise<OutputOf<Name>> {
    return this.leastBusy().run(name, kept, fresh) as Promise<OutputOf<Name>>;
  }

  /**
   * Starts pieces of work a few at a time, and gives their outputs in order, so that neither the memory nor the
   * result depends on the number of threads. Leaving the loop early drops the pieces under way.
   */
  async *inOrder<T>(
    count: number,
    start: (index: number) => Promise<T>,
    signal?: AbortSignal,
  ): AsyncGenerator<T> {
    const running: Promise<T>[] = [];
    for (let next = 0, done = 0; done < count; done++) {
      signal?.throwIfAborted();
      while (next < count && running.length < 3 * this.threads) {
        const piece = start(next++);
        piece.catch(() => {}); // Its failure is thrown when its turn comes.
        running.push(piece);
      }
      yield await (running.shift() as Promise<T>);
    }
  }

  private leastBusy(): Thread {
    let best: Thread | undefined;
    for (let i = 0; i < this.threads && best?.load !== 0; i++) {
      if (!started[i] || started[i].dead) started[i] = new Thread(this.module);
      if (!best || started[i].load < best.load) best = started[i];
    }
    return best as Thread;
  }
}
