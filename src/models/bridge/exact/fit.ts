import type { Vec3 } from '../../../math/vector.ts';
import { MOST_SHARED_NODES, refine, sharedGraphs } from './cutting.ts';
import { Graph, MOST_NODES, type Bridge } from './graph.ts';
import { hasProposals, isHopeless, isPossible, passBackward, passForward } from './messages.ts';
import type { Survey } from './survey.ts';
import { packChain } from './tables.ts';

/** What fitting found out about one order. */
export interface Fit {
  order: number;
  /** False when geometry proves that the order has no valid path. */
  isPossible: boolean;
  /** The share of the trial's proposals that were valid, or 0 if too few were to go on. */
  acceptance: number;
  chain?: Uint32Array;
  drift: Vec3;
}

/** Makes up to `attempts` proposals, stopping at `enough` valid ones. It has its own fixed random numbers. */
export type Trial = (fit: Fit, attempts: number, enough: number) => { attempts: number; valid: number };

/** Below this acceptance, an order that shares its patches with others is better off with its own. */
export const POOR_ACCEPTANCE = 2e-3;
export const LAST_TRIAL_ATTEMPTS = 400_000;
const TRIAL_ATTEMPTS = 4000;
const ENOUGH_VALID = 48;
const FEWEST_VALID = 4;

/**
 * Cutting stops when it would cost more than it could save on a run of this many hops, counting a hop as one
 * entry of a table. The size is fixed, since a realization must not depend on how many others there are.
 */
const NOMINAL_HOPS = 60_000;
/** Bounds the tables to some 16 MB, whatever the order. */
const MOST_ENTRIES = 3_000_000;
const MOST_ROUNDS = 80;
const GROWTH_BETWEEN_TRIALS = 1.6;
/** Shared graphs are far apart. After the last, a link's first cuts of its own gain much. */
const GROWTH_OF_SHARED = { between: 2, after: 1.25 };

/**
 * Cuts a scene into patches for some orders of one link, finely where their paths go. With `mayGiveUp`, orders
 * that do poorly neither steer the cutting nor get a long trial. It climbs through the graphs that links
 * share before it cuts for this one. Every step is fixed by the scene and the link.
 */
export function fitOrders(
  survey: Survey,
  bridge: Bridge,
  orders: number[],
  mayGiveUp: boolean,
  trial: Trial,
): Fit[] {
  const layers = Math.max(...orders);
  const mostNodes = Math.min(MOST_NODES, Math.floor(Math.sqrt(MOST_ENTRIES / layers)));
  const isShared = layers > 1 && bridge.drift.every((part) => part === 0);
  const shared = isShared ? sharedGraphs(survey, bridge) : undefined;
  let graph = shared?.next().value ?? new Graph(survey, bridge, layers === 1);
  const fits = orders.map((order): Fit => ({ order, isPossible: true, acceptance: 0, drift: bridge.drift }));
  const weights: number[] = [];
  for (const order of orders) weights[order] = 1;
  let nextTrial = 0;
  let isStuck = false;
  let isCut = !shared || !mayGiveUp;

  for (let round = 0; ; round++) {
    const messages = passBackward(graph, layers);
    const live = fits.filter(({ order }) => hasProposals(messages, order));
    const traffic = passForward(graph, messages, weights);
    const count = graph.nodes.length;
    const isLast = isStuck || count >= mostNodes || round >= MOST_ROUNDS || live.length === 0;
    if (isLast || count >= nextTrial) {
      const ofShared = GROWTH_OF_SHARED[count < MOST_SHARED_NODES ? 'between' : 'after'];
      nextTrial = (isCut ? GROWTH_BETWEEN_TRIALS : ofShared) * count;
      const chain = packChain(graph, messages, traffic);
      let wastedHops = 0;
      for (const fit of fits) fit.acceptance = 0;
      for (const fit of live) {
        fit.chain = chain;
        const { attempts, valid } = trial(
          fit,
          isLast && !mayGiveUp ? LAST_TRIAL_ATTEMPTS : TRIAL_ATTEMPTS,
          ENOUGH_VALID,
        );
        if (valid >= FEWEST_VALID) fit.acceptance = valid / attempts;
        const waste = attempts / Math.max(valid, 0.1) - 1;
        const counts = !mayGiveUp || fit.acceptance >= POOR_ACCEPTANCE;
        weights[fit.order] = counts ? 1 + Math.min(waste, 1 / POOR_ACCEPTANCE) : 1;
        if (counts) wastedHops += (NOMINAL_HOPS / live.length) * waste;
      }
      const isUntried = !mayGiveUp && live.some(({ acceptance }) => acceptance === 0);
      if (isLast || (!isUntried && wastedHops < (layers + 4) * nextTrial ** 2)) {
        for (const fit of fits) fit.isPossible = live.includes(fit) || isPossible(graph, fit.order);
        return fits;
      }
    }
    const finer: Graph | undefined = isCut ? undefined : shared?.next().value;
    isCut = !finer;
    if (finer) [graph, nextTrial] = [finer, 0];
    else isStuck = (layers === orders[0] && isHopeless(graph, traffic)) || !refine(graph, traffic, mostNodes);
  }
}
