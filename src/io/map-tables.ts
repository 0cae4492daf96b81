import type { MapResult } from '../result/map.ts';
import type { NdArray } from './npz.ts';
import { arraysWithRun, csvWithRun, scalar, withMask } from './provenance.ts';

const LAYER_NUMBERS = [
  'pathGainDb',
  'rmsDelaySpreadNs',
  'pathGainErrorDb',
  'rmsDelaySpreadErrorNs',
  'rangeErrorM',
] as const;

const numbersIn = ({ layers }: MapResult) =>
  LAYER_NUMBERS.filter((name) => layers.some((layer) => layer[name]));

/** A row for each transmitter and cell. */
export function mapCsv(map: MapResult): string {
  const { x, y, heightM, positionErrorM } = map;
  const [gain, spread, ...others] = numbersIn(map);
  const names = [gain, spread, 'lineOfSight' as const, ...others];
  const rows = map.layers.flatMap((layer) =>
    layer.lineOfSight.map((_, cell) => {
      const position = [x[cell % x.length], y[Math.floor(cell / x.length)], heightM];
      return [layer.tx, ...position, ...names.map((name) => layer[name]?.[cell]), positionErrorM?.[cell]];
    }),
  );
  return csvWithRun(
    map,
    ['tx', 'x', 'y', 'z', ...names, ...(positionErrorM ? ['positionErrorM'] : [])],
    rows,
  );
}

/** Arrays by transmitter, row (y) and column (x). */
export function mapArrays(map: MapResult): Record<string, NdArray> {
  const { x, y, layers, positionErrorM } = map;
  const shape = [layers.length, y.length, x.length];
  const arrays: Record<string, NdArray> = {
    tx: { data: layers.map(({ tx }) => tx) },
    x: { data: x },
    y: { data: y },
    heightM: scalar(map.heightM),
    stepM: scalar(map.stepM),
    lineOfSight: { data: layers.flatMap(({ lineOfSight }) => lineOfSight), shape },
    ...(positionErrorM && withMask('positionErrorM', positionErrorM, shape.slice(1))),
  };
  for (const name of numbersIn(map))
    Object.assign(
      arrays,
      withMask(
        name,
        layers.flatMap((layer) => layer[name] ?? []),
        shape,
      ),
    );
  return arraysWithRun(map, arrays);
}
