import { grouped } from '../scene/limits.ts';
import { columnsOf, JOBS } from './labels.ts';
import type { ComparedBackend, ComparedJob, Comparison } from './types.ts';

function describeBackend(backend: ComparedBackend, job: ComparedJob): string {
  const { name, adapter, firstRunMs, runs, skipped, unavailable } = backend;
  const columns = columnsOf(job);
  const device = adapter ? ` on ${adapter.name}${adapter.software ? ' (SOFTWARE ADAPTER)' : ''}` : '';
  const lines = [
    `${name}${device}${firstRunMs === undefined ? '' : `, first run ${Math.round(firstRunMs)} ms`}`,
  ];
  const rows = runs.map((run) => columns.map(([, , cell]) => cell(run) ?? ''));
  for (const row of rows.length > 0 ? [columns.map(([title]) => title), ...rows] : [])
    lines.push(
      row
        .map((cell) => cell.padStart(14))
        .join('')
        .trimEnd(),
    );
  if (skipped.length > 0)
    lines.push(`  Skipped as too slow: ${skipped.map(grouped).join(' and ')} ${JOBS[job].unit}s.`);
  if (unavailable) lines.push(`  ${unavailable}`);
  return lines.join('\n');
}

/** A comparison as text for a terminal, its notes included. */
export function describeComparison({
  scene,
  job = 'ensemble',
  settings,
  backends,
  notes,
}: Comparison): string {
  const what = {
    ensemble: `${settings.model} to order ${settings.maxOrder}`,
    link: 'A link of the physical model',
    map: 'A map of the physical model',
  }[job];
  const heading = `${scene}\n${what}, ${settings.threads} threads. Agreement is with cpu.`;
  return [heading, ...backends.map((backend) => describeBackend(backend, job)), ...notes].join('\n\n');
}
