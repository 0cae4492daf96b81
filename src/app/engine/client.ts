import type { Files, Work } from '../state/work.ts';
import { connect } from './rpc.ts';
import type { Source } from './scenes.ts';
import type * as service from './service.ts';

/** Everything that takes time runs in this worker, so the page never waits for it. */
export const engine = connect<typeof service>(
  new Worker(new URL('./worker.ts', import.meta.url), { type: 'module', name: 'engine' }),
);

const fileKeys = new WeakMap<Files, number>();
let lastKey = 0;

export function sourceOf({ scene, files }: Pick<Work, 'scene' | 'files'>): Source {
  if (!fileKeys.has(files)) fileKeys.set(files, ++lastKey);
  return { scene, files, filesKey: fileKeys.get(files)! };
}
