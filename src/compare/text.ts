import type { ComparedBackend, ComparedRun, Comparison } from './index.ts';
import { grouped } from '../scene/limits.ts';

const percent = (share: number | undefined, digits: number) =>
  share === undefined ? '' : `${(100 * share).toFixed(digits)}%`;

const COLUMNS: Record<string, (run: ComparedRun) => string> = {
  Realizations: (run) => grouped(run.realizations),
  'Paths/s': (run) => grouped(Math.round(run.pathsPerSecond)),
  'Set-up ms': (run) => run.setupMs.toFixed(1),
  'Compute ms': (run) => run.computeMs.toFixed(1),
  'Read-back ms': (run) => run.readbackMs.toFixed(1),
  'Same paths': (run) => percent(run.agreement?.pathsWithin1mm, 1),
  'Profile gap': (run) => percent(run.agreement?.profileDifference, 3),
};

function describeBackend({ name, adapter, firstRunMs, runs, skipped, unavailable }: ComparedBackend): string {
  const device = adapter ? ` on ${adapter.name}${adapter.software ? ' (SOFTWARE ADAPTER)' : ''}` : '';
  const lines = [
    `${name}${device}${firstRunMs === undefined ? '' : `, first run ${Math.round(firstRunMs)} ms`}`,
  ];
  const rows = runs.map((run) => Object.values(COLUMNS).map((cell) => cell(run)));
  for (const row of rows.length > 0 ? [Object.keys(COLUMNS), ...rows] : [])
    lines.push(
      row
        .map((cell) => cell.padStart(14))
        .join('')
        .trimEnd(),
    );
  if (skipped.length > 0)
    lines.push(`  Skipped as too slow: ${skipped.map(grouped).join(' and ')} realizations.`);
  if (unavailable) lines.push(`  ${unavailable}`);
  return lines.join('\n');
}

/** A comparison as text for a terminal, its notes included. */
export function describeComparison({ scene, settings, backends, notes }: Comparison): string {
  const job = `${settings.model} to order ${settings.maxOrder}, ${settings.threads} threads. Agreement is with cpu.`;
  return [`${scene}\n${job}`, ...backends.map(describeBackend), ...notes].join('\n\n');
}
