import type { LinkResult, Result } from '../result/link.ts';
import type { Cell } from './csv.ts';
import { csvWithRun } from './provenance.ts';
import { decibels, elementsOf, gridValue, haveVerdicts, linkColumns, pathColumns } from './result-values.ts';

/** A table's columns after `tx` and `rx`, and its rows for one link. */
type Layout = (links: LinkResult[]) => { header: string[]; rowsOf(link: LinkResult): Cell[][] };

const profile: Layout = (links) => ({
  header: [
    'delayNs',
    'excessDelayNs',
    'power',
    'powerDb',
    ...(links.some(({ pdp }) => pdp.standardError) ? ['standardError'] : []),
  ],
  rowsOf: ({ pdp, referenceNs }) =>
    pdp.power.map((power, i) => {
      const delays = [referenceNs + pdp.startNs, pdp.startNs].map((start) => gridValue(start, pdp.stepNs, i));
      return [...delays, power, decibels(power), pdp.standardError?.[i]];
    }),
});

const paths: Layout = (links) => {
  const all = links.flatMap((link) => link.paths);
  const others = pathColumns(all);
  const crossed = all.some(({ amplitudeH }) => amplitudeH) ? ['realH', 'imaginaryH'] : [];
  return {
    header: [
      'kind',
      'order',
      'delayNs',
      'lengthM',
      'real',
      'imaginary',
      'powerDb',
      ...others.map(([name]) => name),
      ...crossed,
    ],
    rowsOf: (link) =>
      link.paths.map((path) => {
        const { kind, order, delayNs, lengthM, amplitude, amplitudeH = [] } = path;
        const powerDb = decibels(Math.hypot(...amplitude, ...amplitudeH) ** 2);
        return [
          kind,
          order,
          delayNs,
          lengthM,
          ...amplitude,
          powerDb,
          ...others.map(([, valueOf]) => valueOf(path)),
          ...amplitudeH,
        ];
      }),
  };
};

const summary: Layout = (links) => {
  const columns = linkColumns(links);
  return {
    header: [
      'lineOfSight',
      'referenceNs',
      ...columns.map(([name]) => name),
      ...(haveVerdicts(links) ? ['converged'] : []),
    ],
    rowsOf: (link) => [
      [link.lineOfSight, link.referenceNs, ...columns.map(([, valueOf]) => valueOf(link)), link.converged],
    ],
  };
};

const response: Layout = (links) => ({
  header: [
    'frequencyGhz',
    'real',
    'imaginary',
    'gainDb',
    ...(links.some(({ elements }) => elements) ? ['txElement', 'rxElement'] : []),
  ],
  rowsOf: (link) =>
    elementsOf(link).flatMap(
      ({ txElement, rxElement, frequencyResponse: { startGhz, stepGhz, real, imaginary } }) =>
        real.map((re, i) => [
          gridValue(startGhz, stepGhz, i),
          re,
          imaginary[i],
          decibels(re ** 2 + imaginary[i] ** 2),
          txElement,
          rxElement,
        ]),
    ),
});

const LAYOUTS = { profile, paths, links: summary, response };

export type ResultTable = keyof typeof LAYOUTS;
export const RESULT_TABLES = Object.keys(LAYOUTS) as ResultTable[];

export function resultCsv(result: Result, table: ResultTable): string {
  const { header, rowsOf } = LAYOUTS[table](result.links);
  const rows = result.links.flatMap((link) => rowsOf(link).map((row) => [link.tx, link.rx, ...row]));
  return csvWithRun(result, ['tx', 'rx', ...header], rows);
}
