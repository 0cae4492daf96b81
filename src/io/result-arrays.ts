import type { LinkResult, Result } from '../result/link.ts';
import type { Waveform } from '../signal/types.ts';
import type { NdArray } from './npz.ts';
import { arraysWithRun, withMask } from './provenance.ts';
import { elementsOf, gridValue, haveVerdicts, linkColumns, pathColumns, prefixed } from './result-values.ts';

type Arrays = Record<string, NdArray>;

interface Samples {
  start: number;
  step: number;
  real: number[];
  imaginary?: number[];
}

/** A row for each link, padded with zeros to the longest, with the grid and the true lengths beside it. */
function rowsOf(name: string, gridName: string, rows: Samples[]): Arrays {
  const width = rows.reduce((most, { real }) => Math.max(most, real.length), 0);
  const shape = [rows.length, width];
  const parts = rows.some(({ imaginary }) => imaginary) ? 2 : 1;
  const [grid, data] = [new Float64Array(rows.length * width), new Float64Array(parts * rows.length * width)];
  rows.forEach(({ start, step, real, imaginary }, row) => {
    for (let i = 0; i < width; i++) {
      grid[row * width + i] = gridValue(start, step, i);
      data[parts * (row * width + i)] = real[i] ?? 0;
      if (imaginary) data[parts * (row * width + i) + 1] = imaginary[i] ?? 0;
    }
  });
  return {
    [gridName]: { data: grid, shape },
    [name]: { data, shape, as: parts === 2 ? 'complex' : undefined },
    [`${name}Count`]: { data: Int32Array.from(rows, ({ real }) => real.length) },
  };
}

/** The first realization of each link or pair of elements. */
function realizationArrays(signals: Pick<LinkResult, 'frequencyResponse' | 'waveform' | 'cir'>[]): Arrays {
  const inTime = (waveform?: Waveform): Samples => ({
    start: waveform?.startNs ?? 0,
    step: waveform?.stepNs ?? 0,
    real: waveform?.real ?? [],
    imaginary: waveform?.imaginary ?? [],
  });
  const responses = signals.map(({ frequencyResponse: h }) => ({ ...h, start: h.startGhz, step: h.stepGhz }));
  return {
    ...rowsOf('frequencyResponse', 'frequencyGhz', responses),
    ...rowsOf(
      'waveform',
      'waveformDelayNs',
      signals.map(({ waveform }) => inTime(waveform)),
    ),
    ...(signals.some(({ cir }) => cir) &&
      rowsOf(
        'cir',
        'cirDelayNs',
        signals.map(({ cir }) => inTime(cir)),
      )),
  };
}

function elementArrays(links: LinkResult[]): Arrays {
  if (!links.some(({ elements }) => elements)) return {};
  const pairs = links.flatMap(elementsOf);
  const arrays: Arrays = {
    link: { data: Int32Array.from(links.flatMap((link, i) => elementsOf(link).map(() => i))) },
    tx: { data: Int32Array.from(pairs, ({ txElement }) => txElement) },
    rx: { data: Int32Array.from(pairs, ({ rxElement }) => rxElement) },
    ...realizationArrays(pairs),
  };
  return Object.fromEntries(
    Object.entries(arrays).map(([name, array]) => [prefixed('element', name), array]),
  );
}

function signalArrays(links: LinkResult[]): Arrays {
  const profiles = links.map(({ pdp }) => ({ start: pdp.startNs, step: pdp.stepNs, real: pdp.power }));
  const arrays = { ...rowsOf('pdpPower', 'pdpDelayNs', profiles), ...realizationArrays(links) };
  if (links.some(({ pdp }) => pdp.standardError)) {
    const errors = profiles.map((profile, i) => ({
      ...profile,
      real: links[i].pdp.standardError ?? profile.real.map(() => 0),
    }));
    arrays.pdpStandardError = rowsOf('errors', 'grid', errors).errors;
  }
  return arrays;
}

function pathArrays(links: LinkResult[]): Arrays {
  const paths = links.flatMap((link) => link.paths);
  const points = paths.flatMap((path) => path.points);
  const arrays: Arrays = {
    pathLink: { data: Int32Array.from(links.flatMap((link, i) => link.paths.map(() => i))) },
    pathKind: { data: paths.map(({ kind }) => kind) },
    pathOrder: { data: Int32Array.from(paths, ({ order }) => order) },
    pathDelayNs: { data: paths.map(({ delayNs }) => delayNs) },
    pathLengthM: { data: paths.map(({ lengthM }) => lengthM) },
    pathAmplitude: { data: paths.flatMap(({ amplitude }) => amplitude), as: 'complex' },
    pathPointCount: { data: Int32Array.from(paths, (path) => path.points.length) },
    pathPointsM: { data: points.flat(), shape: [points.length, 3] },
  };
  if (paths.some(({ amplitudeH }) => amplitudeH)) {
    arrays.pathAmplitudeH = { data: paths.flatMap(({ amplitudeH }) => amplitudeH ?? [0, 0]), as: 'complex' };
  }
  for (const [name, valueOf] of pathColumns(paths)) {
    arrays[prefixed('path', name)] = {
      data: paths.map((path) => valueOf(path) ?? 0),
    };
  }
  return arrays;
}

/** A result as the named arrays of .npz and .mat files. */
export function resultArrays(result: Result): Arrays {
  const { links } = result;
  const arrays: Arrays = {
    tx: { data: links.map(({ tx }) => tx) },
    rx: { data: links.map(({ rx }) => rx) },
    lineOfSight: { data: links.map(({ lineOfSight }) => lineOfSight) },
    referenceNs: { data: links.map(({ referenceNs }) => referenceNs) },
    ...(haveVerdicts(links) && { converged: { data: links.map(({ converged }) => converged !== false) } }),
  };
  for (const [name, valueOf] of linkColumns(links)) Object.assign(arrays, withMask(name, links.map(valueOf)));
  return arraysWithRun(result, {
    ...arrays,
    ...signalArrays(links),
    ...pathArrays(links),
    ...elementArrays(links),
  });
}
