import type { LinkResult } from '../result/link.ts';
import type { ElementSignal } from '../signal/types.ts';
import { type Run, softwareOf } from './provenance.ts';
import { gridValue } from './result-values.ts';
import { asciiOnly } from './text.ts';

/**
 * A link as a Touchstone 1 two-port: matched, and reciprocal. The time of flight is put back into the phase,
 * so the file is what a network analyser would measure between the antennas.
 */
export function writeTouchstone(run: Run, link: LinkResult, pair: ElementSignal): string {
  const { referenceNs, converged, track, ranging } = link;
  const { txElement, rxElement } = pair;
  const { startGhz, stepGhz, real, imaginary } = pair.frequencyResponse;
  // A link with no path has no samples, and a file needs some.
  const rows = Array.from({ length: real.length || 2 }, (_, i) => {
    const frequencyGhz = gridValue(startGhz, stepGhz, i);
    const turn = -2 * Math.PI * frequencyGhz * referenceNs;
    const [re, im] = [real[i] ?? 0, imaginary[i] ?? 0];
    const s21 = `${re * Math.cos(turn) - im * Math.sin(turn)} ${re * Math.sin(turn) + im * Math.cos(turn)}`;
    return `${frequencyGhz} 0 0 ${s21} ${s21} 0 0`;
  });
  const comments = [
    `${softwareOf(run)}, format version ${run.version}, backend ${run.backend}`,
    `Link: ${JSON.stringify({ tx: link.tx, rx: link.rx, referenceNs, converged, track, ranging })}`,
    ...(link.elements ? [`Elements: tx ${txElement}, rx ${rxElement}`] : []),
    `Settings: ${JSON.stringify(run.settings)}`,
    'S21 and S12 are the first realization of the channel, with its time of flight and without the pulse.',
  ];
  return [...comments.map((comment) => `! ${asciiOnly(comment)}`), '# GHz S RI R 50', ...rows, ''].join('\n');
}
