import {
  ATTEMPT,
  ITEM,
  itemsOf,
  recordWordsOf,
  samplerOf,
  type Plan,
  type Source,
  type Span,
  type Venue,
} from '../job.ts';
import type { Candidates, Search } from '../tasks.ts';
import { byItem, checkSurvivors, joined } from '../survivors.ts';
import type { Run } from '../../types.ts';
import { BLOCKED, CLEAR } from '../../../backends/gpujs/kernel.ts';
import { openObstacleTest } from '../../../backends/gpujs/obstacles.ts';
import { threadTree } from '../../../backends/gpujs/tree.ts';

/** The points in one draw call, which keeps it far short of a driver's time-out. */
const MOST_POINTS = 2 ** 16;
/** The attempts in one worker task. */
const MOST_ATTEMPTS = 2 ** 18;
const FEWEST_CANDIDATES = 256;

/** What the hops' verdicts make of the candidates: paths, paths for the CPU to settle, and items to try again. */
function judge({ records }: Candidates, verdicts: Float32Array, words: number, points: number) {
  const valid: number[] = [];
  const unsettled: number[] = [];
  const again: number[] = [];
  for (let i = 0, at = 0, done = -1; at < records.length; i++, at += words) {
    const [item, attempt] = [records[at + ITEM], records[at + ATTEMPT]];
    if (item === done) continue;
    let verdict = CLEAR;
    for (let point = i * points; point < (i + 1) * points; point++)
      verdict = Math.max(verdict, verdicts[point]);
    if (verdict === CLEAR) for (let k = 0; k < words; k++) valid.push(records[at + k]);
    else if (verdict !== BLOCKED) unsettled.push(item, attempt);
    else if (records[at + words + ITEM] !== item) again.push(item, attempt + 1);
    if (verdict !== BLOCKED) done = item;
  }
  return {
    valid: Uint32Array.from(valid),
    unsettled: Uint32Array.from(unsettled),
    again: Uint32Array.from(again),
  };
}

/** The workers propose candidates, and gpu.js tests their hops against the obstacles. */
export async function gpujsSource(run: Run, venue: Venue, plan: Plan): Promise<Source> {
  const {
    timing,
    signal,
    backend: { pool },
  } = run;
  const began = performance.now();
  const test = await openObstacleTest();
  const tree = threadTree(venue.geometry, venue.materials);
  timing.setupMs += performance.now() - began;
  const isExact = samplerOf(venue.settings) === 'exact';
  const kept = { ...venue, plan };

  /** The survivors among some items, each given as itself and its first attempt. */
  async function survivorsOf(search: Search, perItem: number): Promise<Uint32Array> {
    const share = plan.shares[search.share];
    const words = recordWordsOf(share, search.span);
    const parts: Uint32Array[] = [];
    for (let { items } = search; items.length > 0;) {
      signal?.throwIfAborted();
      const each = isExact
        ? Math.max(perItem, Math.min(16 * perItem, Math.floor((2 * FEWEST_CANDIDATES) / items.length)))
        : 1;
      const candidates = await pool.run('bridgePropose', kept, { search: { ...search, items }, each });
      if (candidates.records.length === 0) break;
      const { valid, unsettled, again } = judge(
        candidates,
        test(tree, candidates.points, timing),
        words,
        share.order + 2,
      );
      parts.push(valid);
      if (unsettled.length > 0)
        parts.push(await pool.run('bridgeSettle', kept, { search: { ...search, items: unsettled } }));
      items = isExact ? again : new Uint32Array(0);
    }
    return byItem(joined(parts), words);
  }

  async function drawShare(index: number, span: Span): Promise<Uint32Array> {
    const share = plan.shares[index];
    const items = itemsOf(share, span);
    const mostCandidates = Math.floor(MOST_POINTS / (share.order + 2));
    const perItem = Math.min(mostCandidates, Math.ceil(0.5 / share.acceptance));
    const size = Math.ceil(Math.min(mostCandidates / perItem, MOST_ATTEMPTS * share.acceptance));
    const start = (batch: number) => {
      const count = Math.min(size, items - batch * size);
      const pairs = new Uint32Array(2 * count).map((_, i) => (i & 1 ? 0 : batch * size + i / 2));
      return survivorsOf({ share: index, span, items: pairs }, perItem);
    };
    const parts: Uint32Array[] = [];
    let found = 0;
    for await (const records of pool.inOrder(Math.ceil(items / size), start, signal)) {
      parts.push(records);
      checkSurvivors((found += records.length / recordWordsOf(share, span)), span.to - span.from);
    }
    return joined(parts);
  }

  return (span) => Promise.all(plan.shares.map((_, index) => drawShare(index, span)));
}
