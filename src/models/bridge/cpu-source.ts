import type { Run } from '../types.ts';
import { itemsOf, recordWordsOf, type Plan, type Source, type Venue } from './job.ts';
import { checkSurvivors, joined } from './survivors.ts';
import type { Piece } from './tasks.ts';

/** The attempts in one worker task: some tens of milliseconds. Each takes longer in a mesh that no cache holds. */
export const taskAttempts = ({ geometry }: Venue): number =>
  geometry.facets.count > 50_000 ? 25_000 : 200_000;

/** The attempts that one realization is expected to take. */
export const attemptsOf = ({ shares }: Plan) =>
  shares.reduce((sum, { count, acceptance }) => sum + count / acceptance, 0);

/** Draws on all the workers at once, for a realization that is too much for one task. */
export function cpuSource(
  { backend: { pool }, signal }: Run,
  venue: Venue,
  plan: Plan,
  advance?: (share: number) => void,
): Source {
  return async (span) => {
    const pieces = plan.shares.flatMap((share, i) => {
      const items = itemsOf(share, span);
      const size = Math.ceil(taskAttempts(venue) * share.acceptance);
      const pieceAt = (_: unknown, n: number): Piece => ({
        share: i,
        span,
        first: n * size,
        count: Math.min(size, items - n * size),
      });
      return Array.from({ length: Math.ceil(items / size) }, pieceAt);
    });
    const parts = plan.shares.map((): Uint32Array[] => []);
    const start = (n: number) => pool.run('bridgeDraw', { ...venue, plan }, { piece: pieces[n] });
    let done = 0;
    let survivors = 0;
    for await (const records of pool.inOrder(pieces.length, start, signal)) {
      const { share } = pieces[done++];
      parts[share].push(records);
      survivors += records.length / recordWordsOf(plan.shares[share], span);
      checkSurvivors(survivors, span.to - span.from);
      advance?.(1 / pieces.length);
    }
    return parts.map(joined);
  };
}
