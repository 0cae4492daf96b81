import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { analyze } from '../../src/measure/analyze.ts';
import { calibrate } from '../../src/measure/calibration/calibrate.ts';
import { readLinks, withProfiles } from '../../src/measure/calibration/links.ts';
import { Predictor } from '../../src/measure/calibration/predictor.ts';
import {
  type ByLink,
  energyBetween,
  heldOutConstant,
  leadingEdgeNs,
  linkErrors,
  valuesOf,
} from '../../src/measure/calibration/targets.ts';
import type { Observation } from '../../src/measure/calibration/types.ts';
import { mean, sum } from '../../src/measure/numeric.ts';
import { loadScene } from '../../src/load/scene.ts';
import type { Profile } from '../../src/signal/types.ts';
import { apartmentScene } from './scene.ts';

const FOLDS = 3;
const PHYSICAL = {
  fit: [
    'shell.permittivity',
    'partition.conductivity',
    'furniture.conductivity',
    'mirror.conductivity',
    'scattering',
    'rangeOffsetM',
  ],
  settings: { backend: 'cpu', samples: 20_000, realizations: 11 } as const,
};
const BRIDGE = {
  fit: ['gamma', 'pathLossExponent', 'sigma', 'rangeOffsetM'],
  settings: { backend: 'cpu', model: 'bbbm', realizations: 5 } as const,
};
const TAIL_NS = { from: 15, to: 80 };

export const SCORED = ['spread', 'range', 'profile'] as const;
export type Scored = (typeof SCORED)[number];

export interface Row {
  name: string;
  /** Absent for the constant. */
  predicted?: Observation[];
  values: Record<Scored, ByLink>;
  /** Mean absolute errors, and the links with no prediction of a range. */
  errors: Record<Scored, number>;
  undetected: number;
  decayNs?: number;
}

/** The energy in each nanosecond from `fromNs` after the leading edge, as a share of the first 80 ns. */
function alignedShares(pdp: Profile, fromNs: number, toNs: number): number[] {
  const edgeNs = leadingEdgeNs(pdp);
  const total = energyBetween(pdp, -Infinity, edgeNs + TAIL_NS.to) || 1;
  return Array.from(
    { length: toNs - fromNs },
    (_, i) => energyBetween(pdp, edgeNs + fromNs + i, edgeNs + fromNs + i + 1) / total,
  );
}

/** The mean over the links of `alignedShares`. */
export function meanShares(links: Observation[], fromNs: number, toNs: number): number[] {
  const shares = links.flatMap(({ pdp }) => (pdp ? [alignedShares(pdp, fromNs, toNs)] : []));
  return shares[0].map((_, i) => mean(shares.map((link) => link[i])) ?? 0);
}

/** The 1/e time of a straight line through the logarithm of the mean profile's tail. */
function tailDecayNs(links: Observation[]): number {
  const levels = meanShares(links, TAIL_NS.from, TAIL_NS.to).map((share) => Math.log(share + 1e-12));
  const offsets = levels.map((_, i) => i - (levels.length - 1) / 2);
  return -sum(offsets.map((offset) => offset ** 2)) / sum(offsets.map((offset, i) => offset * levels[i]));
}

const byQuantity = <T>(valueOf: (quantity: Scored) => T) =>
  Object.fromEntries(SCORED.map((quantity) => [quantity, valueOf(quantity)])) as Record<Scored, T>;

/** Predicts the measured links with every model. Whatever is fitted is scored on links that its fit left out. */
export async function compareModels(folder: string) {
  const read = (name: string) => readFileSync(join(folder, name));
  const links = withProfiles(readLinks(read('links.csv'), 'links.csv'), [
    analyze(read('pdp.csv'), 'pdp.csv'),
  ]);
  const scene = apartmentScene(JSON.parse(String(read('floorplan.json'))), links[0]);
  const predictor = new Predictor(await loadScene(scene), links);
  const quantitiesOf = (observations: Observation[]) =>
    byQuantity((quantity) => valuesOf(quantity, observations, predictor.distancesM));
  const measured = quantitiesOf(links);
  const scored = (name: string, values: Row['values']): Row => ({
    name,
    values,
    errors: byQuantity((quantity) => mean(linkErrors(measured[quantity], values[quantity])) ?? Infinity),
    undetected: values.range.filter((value) => !value).length,
  });
  const rowOf = (name: string, predicted: Observation[]): Row => ({
    ...scored(name, quantitiesOf(predicted)),
    predicted,
    decayNs: tailDecayNs(predicted),
  });
  const standard = (model: '4a-cm1' | '4a-cm2') => predictor.predict(scene, { model, realizations: 100 });

  const physical = await calibrate(scene, links, { ...PHYSICAL, folds: FOLDS });
  const bridge = await calibrate(scene, links, { ...BRIDGE, folds: FOLDS });
  const rows = {
    physical: rowOf(
      'physical, as it comes',
      physical.links.map(({ before }) => before),
    ),
    calibrated: rowOf(
      'physical, calibrated',
      physical.links.map(({ heldOut }) => heldOut),
    ),
    bridge: rowOf(
      'bbbm, as it comes',
      bridge.links.map(({ before }) => before),
    ),
    bridgeCalibrated: rowOf(
      'bbbm, calibrated',
      bridge.links.map(({ heldOut }) => heldOut),
    ),
    cm1: rowOf('802.15.4a CM1', await standard('4a-cm1')),
    cm2: rowOf('802.15.4a CM2', await standard('4a-cm2')),
    constant: scored(
      'A constant',
      byQuantity((quantity) =>
        heldOutConstant(
          measured[quantity],
          physical.links.map(({ fold }) => fold),
        ),
      ),
    ),
  };
  return { links, measured, decayNs: tailDecayNs(links), rows, physical, bridge };
}

export type Comparison = Awaited<ReturnType<typeof compareModels>>;

/** The project's aims for the calibrated physical model, with what it reached. */
export function targetsOf({ rows }: Comparison): { name: string; met: boolean; detail: string }[] {
  const { errors, decayNs = 0, undetected } = rows.calibrated;
  return [
    {
      name: 'Delay spread within 1.5 ns',
      met: errors.spread <= 1.5,
      detail: `${errors.spread.toFixed(2)} ns`,
    },
    {
      name: 'Range within 0.25 m',
      met: errors.range <= 0.25 && undetected === 0,
      detail: `${errors.range.toFixed(3)} m`,
    },
    {
      name: 'Tail decay within 15% of 11.1 ns',
      met: Math.abs(decayNs / 11.1 - 1) <= 0.15,
      detail: `${decayNs.toFixed(1)} ns`,
    },
  ];
}
