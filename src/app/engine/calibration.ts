import { InputError } from '../../core/errors.ts';
import { byteLimitOf } from '../../io/measured/index.ts';
import { analyze, describeSkipped } from '../../measure/analyze.ts';
import { calibrate } from '../../measure/calibration/calibrate.ts';
import { readLinks, withProfiles } from '../../measure/calibration/links.ts';
import { TARGETS } from '../../measure/calibration/targets.ts';
import type { Calibration, CalibrationLink, Observation, Target } from '../../measure/calibration/types.ts';
import { checkLimit } from '../../scene/limits.ts';
import type { Files } from '../state/work.ts';
import type { Call } from './rpc.ts';
import { every } from './runs.ts';
import { readerOf, type Source } from './scenes.ts';

/** A table of links, and any measurements that are named after its rows. */
export interface Survey {
  table: string;
  files: Files;
}

/** One quantity on each link that has it: as measured, as the scene came, and under a fit that left the link out. */
export interface Comparison {
  label: string;
  unit: string;
  rows: { name: string; measured: number; before?: number; heldOut?: number }[];
}

export type Fit = Omit<Calibration, 'links'> & { labels: Record<string, string>; comparisons: Comparison[] };

export async function readSurvey({ source, survey }: { source: Source; survey: Survey }) {
  const warnings: string[] = [];
  const warn = (message: string) => void warnings.push(message);
  const bytesOf = async (name: string) => {
    checkLimit(survey.files[name].size, byteLimitOf(name), 'bytes', name);
    return new Uint8Array(await survey.files[name].arrayBuffer());
  };
  const { channel, thresholdDb } = source.scene.settings ?? {};
  const analyses = [];
  for (const name of Object.keys(survey.files).filter((each) => each !== survey.table)) {
    const analysis = analyze(await bytesOf(name), name, { channel, thresholdDb });
    warnings.push(
      ...analysis.warnings,
      ...describeSkipped(analysis).map((sentence) => `${name}: ${sentence}`),
    );
    analyses.push(analysis);
  }
  const links = withProfiles(readLinks(await bytesOf(survey.table), survey.table, warn), analyses, warn);
  return { links, warnings };
}

function comparisonsOf(
  { errors, links: predicted }: Calibration,
  links: CalibrationLink[],
  { scene }: Source,
): Comparison[] {
  const heights = [scene.transmitters[0].position[2], scene.receivers[0].position[2]];
  const distanceOf = ({ tx, rx }: CalibrationLink) =>
    Math.hypot(tx[0] - rx[0], tx[1] - rx[1], (tx[2] ?? heights[0]) - (rx[2] ?? heights[1]));
  // A profile's shape is several numbers for each link, and has no place on such a plot.
  const targets = (Object.keys(errors) as Target[]).filter((target) => target !== 'profile');
  return targets.map((target) => {
    const { label, unit, valuesOf } = TARGETS[target];
    const rows = links.flatMap((link, i) => {
      const valueOf = (observation: Observation) => valuesOf(observation, distanceOf(link))?.[0];
      const measured = valueOf(link);
      const [before, heldOut] = [valueOf(predicted[i].before), valueOf(predicted[i].heldOut)];
      return measured === undefined ? [] : [{ name: link.name, measured, before, heldOut }];
    });
    const isLevel = target === 'level' || target === 'firstPath';
    return { label: target === 'range' ? 'Range error' : label, unit: isLevel ? 'dBm' : unit, rows };
  });
}

export async function fitScene(
  job: { source: Source; survey: Survey; fit?: string[] },
  { signal, report }: Call<number>,
): Promise<Fit> {
  const { source, survey, fit } = job;
  const { links } = await readSurvey(job);
  const isDue = every(200);
  const onProgress = (fraction: number) => void (isDue() && report(fraction));
  const calibration = await calibrate(source.scene, links, {
    fit,
    signal,
    onProgress,
    readFile: readerOf(source.files),
  }).catch((error) => {
    if (!(error instanceof InputError) || !/^links?\b/.test(error.place)) throw error;
    throw new InputError(`${survey.table} ${error.place.replace(/^links$/, '')}`.trim(), error.reason);
  });
  const { links: _, ...rest } = calibration;
  const labels = Object.fromEntries(Object.entries(TARGETS).map(([target, { label }]) => [target, label]));
  return { ...rest, labels, comparisons: comparisonsOf(calibration, links, source) };
}
