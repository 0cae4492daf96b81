import { InputError } from '../../core/errors.ts';
import type { ReadSettings } from '../../io/measured/reading.ts';
import { calibrate } from '../../measure/calibration/calibrate.ts';
import { withProfiles } from '../../measure/calibration/links.ts';
import { readSurveyLinks } from '../../measure/calibration/survey.ts';
import { TARGETS } from '../../measure/calibration/targets.ts';
import type { Calibration, CalibrationLink, Observation, Target } from '../../measure/calibration/types.ts';
import type { Analysis } from '../../measure/types.ts';
import { checkLimit, LIMITS } from '../../scene/limits.ts';
import type { Files } from '../state/work.ts';
import { analysisOf } from './measurements.ts';
import type { Call } from './rpc.ts';
import { every } from './runs.ts';
import { readerOf, type Source } from './scenes.ts';

/** A table of links with any measurements that are named after its rows, logs of ranges, or both. */
export interface Survey {
  table?: string;
  files: Files;
  /** For each file but the table, what the user has said of it. */
  answers: Record<string, ReadSettings>;
}

/** One quantity on each link that has it: as measured, as the scene came, and under a fit that left the link out. */
export interface Comparison {
  label: string;
  unit: string;
  rows: { name: string; measured: number; before?: number; heldOut?: number }[];
}

export type Fit = Omit<Calibration, 'links'> & { labels: Record<string, string>; comparisons: Comparison[] };

export async function readSurvey({
  source: { scene },
  survey: { table, files, answers },
}: {
  source: Source;
  survey: Survey;
}) {
  const warnings: string[] = [];
  const warn = (message: string) => void warnings.push(message);
  const { channel, thresholdDb } = scene.settings ?? {};
  const analyses: Analysis[] = [];
  for (const [name, said] of Object.entries(answers))
    analyses.push(await analysisOf(files[name], name, { channel, thresholdDb, ...said }));
  const [logs, profiles] = [true, false].map((isLog) =>
    analyses.filter(({ ranges }) => Boolean(ranges) === isLog),
  );
  warnings.push(...profiles.flatMap((analysis) => analysis.warnings));
  if (table) checkLimit(files[table].size, LIMITS.textBytes, 'bytes', table);
  const names = [...(table ? [table] : []), ...logs.map(({ source }) => source)];
  const read = await Promise.all(
    names.map(async (name) => ({ name, bytes: new Uint8Array(await files[name].arrayBuffer()) })),
  );
  // Several logs are matched to the scene's tags by name. One log and one tag need no name.
  const lone =
    logs.length === 1 &&
    scene.receivers.length === 1 &&
    logs[0].ranges!.some(({ tagPosition }) => !tagPosition);
  const tags = lone ? [scene.receivers[0].position] : undefined;
  if (tags)
    warn(
      `${logs[0].source} does not say where its tag stood, so that was taken from the plan: ${tags[0].join(', ')}.`,
    );
  const rangeUnit = Object.values(answers).find((said) => said.rangeUnit)?.rangeUnit;
  return {
    links: withProfiles(readSurveyLinks(read, scene, { tags, rangeUnit, warn }), profiles, warn),
    warnings,
  };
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
    throw new InputError(
      `${survey.table ?? 'The logs'} ${error.place.replace(/^links$/, '')}`.trim(),
      error.reason,
    );
  });
  const { links: _, ...rest } = calibration;
  const labels = Object.fromEntries(Object.entries(TARGETS).map(([target, { label }]) => [target, label]));
  return { ...rest, labels, comparisons: comparisonsOf(calibration, links, source) };
}
