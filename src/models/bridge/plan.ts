import { add, distance, scale, subtract, type Vec3 } from '../../math/vector.ts';
import { NO_SURFACES } from '../../scene/empty.ts';
import { packedGeometry } from '../../scene/packed/index.ts';
import { resolveMaterial } from '../../scene/materials.ts';
import type { Settings } from '../../settings/index.ts';
import type { Link, Run } from '../types.ts';
import { LAST_TRIAL_ATTEMPTS, POOR_ACCEPTANCE, type Fit } from './exact/fit.ts';
import { samplerOf, type Ends, type Plan, type Share, type Venue } from './job.ts';
import type { FitRequest } from './tasks.ts';

const DEFAULT_MATERIALS = [resolveMaterial('concrete')];
const NO_DRIFT: Vec3 = [0, 0, 0];

/** An order whose straight hops are longer than this many sigmas is narrow: it needs patches of its own. */
const NARROW_HOP_SIGMAS = 0.7;

export function venueOf({ scene, settings }: Pick<Run, 'scene' | 'settings'>): Venue {
  return samplerOf(settings) === 'free'
    ? { geometry: packedGeometry(NO_SURFACES), materials: DEFAULT_MATERIALS, settings }
    : { geometry: packedGeometry(scene.surfaces), materials: scene.materials, settings };
}

function endsOf({ geometry, settings }: Venue, { tx, rx, key }: Link): Ends {
  const origin = geometry.facets.count > 0 ? geometry.origin : scale(add(tx.position, rx.position), 0.5);
  const sigma = settings.sigma ?? distance(tx.position, rx.position);
  return { origin, tx: subtract(tx.position, origin), rx: subtract(rx.position, origin), sigma, key };
}

/** The orders from 1 up that the settings ask for paths of. */
function wantedOrders(settings: Settings): number[] {
  const orders = Array.from({ length: settings.maxOrder }, (_, i) => i + 1);
  return orders.filter((order) => askedCount(settings, order) !== 0);
}

/** The paths that `pathsPerOrder` gives an order, if it is in force. */
export function askedCount(settings: Settings, order: number): number | undefined {
  const { pathsPerOrder } = settings;
  if (!pathsPerOrder || samplerOf(settings) === 'rejection') return undefined;
  return pathsPerOrder[pathsPerOrder.length === 1 ? 0 : order - 1];
}

/** Fits all orders to one set of patches, and then gives those that did poorly a better one. */
async function fitExact(
  { backend: { pool }, signal }: Run,
  venue: Venue,
  ends: Ends,
  orders: number[],
): Promise<Fit[]> {
  const fitAll = async (requests: FitRequest[]) => {
    const fits: Fit[] = [];
    const start = (i: number) => pool.run('bridgeFit', venue, { ends, request: requests[i] });
    for await (const some of pool.inOrder(requests.length, start, signal)) fits.push(...some);
    return fits;
  };
  if (orders.length === 0) return [];
  const shared = await fitAll([{ orders, drift: NO_DRIFT, mayGiveUp: true }]);
  const poor = shared
    .filter((fit) => fit.isPossible && fit.acceptance < POOR_ACCEPTANCE)
    .map(({ order }) => order);
  const straight = subtract(ends.rx, ends.tx);
  const isAlone = (order: number) =>
    order <= 2 || distance(ends.tx, ends.rx) > NARROW_HOP_SIGMAS * (order + 1) * ends.sigma;
  const requests = poor
    .filter(isAlone)
    .map((order) => ({ orders: [order], drift: scale(straight, 1 / (order + 1)), mayGiveUp: false }));
  const together = poor.filter((order) => !isAlone(order));
  if (together.length > 0) requests.unshift({ orders: together, drift: NO_DRIFT, mayGiveUp: false });
  const better = await fitAll(requests);
  return shared.map((fit) => better.find(({ order }) => order === fit.order) ?? fit);
}

/** Shares `total` items evenly, lower orders taking the remainder. */
function shareOut(settings: Settings, usable: Omit<Share, 'count'>[], total: number): Share[] {
  const even = (i: number) => Math.floor(total / usable.length) + Number(i < total % usable.length);
  return usable
    .map(({ order, acceptance, chain, drift }, i) => ({
      order,
      acceptance,
      chain,
      drift,
      count: askedCount(settings, order) ?? even(i),
    }))
    .filter(({ count }) => count > 0);
}

export const ordersInWords = (orders: number[]): string =>
  orders.length === 1
    ? `order ${orders[0]}`
    : `orders ${orders.slice(0, -1).join(', ')} and ${orders.at(-1)}`;

/** Why orders were left out, where the user would wonder. */
function explain(settings: Settings, ends: Ends, fits: Fit[], hasDirect: boolean): string[] {
  const ordersThat = (test: (fit: Fit) => boolean) => fits.filter(test).map(({ order }) => order);
  const impossible = ordersThat((fit) => !fit.isPossible);
  const starved = ordersThat((fit) => fit.isPossible && fit.acceptance === 0);
  const notes: string[] = [];
  if (starved.length > 0) {
    notes.push(
      `next to no valid path of ${ordersInWords(starved)} turned up in ${LAST_TRIAL_ATTEMPTS} tries, so there are none ` +
        `in the result. Either surfaces block the way, or sigma (${Number(ends.sigma.toPrecision(4))} m) is too small to reach them.`,
    );
  }
  const isAll = impossible.length === fits.length;
  if (impossible.length > 0 && (isAll || settings.pathsPerOrder)) {
    const cause =
      isAll && !hasDirect ? ' The receiver is sealed off, or needs more bounces than maxOrder allows.' : '';
    notes.push(`the scene allows no valid path of ${ordersInWords(impossible)}.${cause}`);
  }
  return notes;
}

/** Decides what each realization of a link draws. `notes` tell of what is left out. */
export async function planLink(
  run: Run,
  venue: Venue,
  link: Link,
): Promise<{ plan: Plan; lineOfSight: boolean; notes: string[] }> {
  const { settings } = venue;
  const sampler = samplerOf(settings);
  const ends = endsOf(venue, link);
  const orders = wantedOrders(settings);
  const [direct, fits] = await Promise.all([
    run.backend.pool.run('bridgeDirect', venue, { ends }),
    sampler === 'exact'
      ? fitExact(run, venue, ends, orders)
      : orders.map((order): Fit => ({ order, isPossible: true, acceptance: 1, drift: NO_DRIFT })),
  ]);
  const hasDirect = direct.energy > 0;
  const total = sampler === 'rejection' ? settings.candidates : settings.paths - Number(hasDirect);
  const shares = shareOut(
    settings,
    fits.filter(({ acceptance }) => acceptance > 0),
    total,
  );
  return {
    plan: { ...ends, shares, directEnergy: direct.energy },
    lineOfSight: direct.lineOfSight,
    notes: explain(settings, ends, fits, hasDirect),
  };
}
