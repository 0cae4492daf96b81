import { InputError } from '../../core/errors.ts';
import { quoted } from '../../core/messages.ts';
import { byteLimitOf } from '../../io/measured/index.ts';
import { extensionOf } from '../../io/text.ts';
import { analyze, describeSkipped } from '../../measure/analyze.ts';
import { calibrate } from '../../measure/calibration/calibrate.ts';
import { withProfiles } from '../../measure/calibration/links.ts';
import { MOST_FOLDS } from '../../measure/calibration/folds.ts';
import { readSurveyLinks, type SurveyFile } from '../../measure/calibration/survey.ts';
import { TARGETS } from '../../measure/calibration/targets.ts';
import type { Calibration, Target } from '../../measure/calibration/types.ts';
import type { Analysis, AnalysisSettings } from '../../measure/types.ts';
import { isMeshFile } from '../../load/mesh-scene.ts';
import { LIMITS } from '../../scene/limits.ts';
import { RANGE_UNITS } from '../../io/measured/reading.ts';
import { checkOutput, readInput, writeByRename } from '../files.ts';
import { choiceOf, numberOf } from '../flag-values.ts';
import { counted, figure, fixed, table } from '../format.ts';
import { withProgress } from '../progress.ts';
import { loadInput, readScene } from '../scene-input.ts';
import { moved, sceneText } from '../scene-output.ts';
import { type SettingFlags, settingsFromFlags, warnOfUnused } from '../setting-flags.ts';
import { print, printJson, shortName, warn, warnAll } from '../terminal.ts';

type Flags = SettingFlags &
  Partial<Record<'out' | 'fit' | 'targets' | 'folds' | 'rangeUnit', string>> & {
    profiles?: string[];
    tag?: string[];
    json?: boolean;
  };

const listOf = (text?: string) => text?.split(',').map((word) => word.trim());

function tagOf(text: string): number[] {
  const parts = text.split(',');
  if (parts.length !== 3) throw new InputError('--tag', `must be x,y,z in metres, not ${quoted(text)}.`);
  return parts.map((part) => numberOf('--tag', part, -LIMITS.coordinateM, LIMITS.coordinateM));
}

async function readProfiles(paths: string[], settings: Partial<AnalysisSettings>): Promise<Analysis[]> {
  const analyses: Analysis[] = [];
  for (const path of paths) {
    const analysis = analyze(await readInput(path, byteLimitOf(path)), path, settings);
    warnAll([...analysis.warnings, ...describeSkipped(analysis).map((sentence) => `${path}: ${sentence}`)]);
    analyses.push(analysis);
  }
  return analyses;
}

const LEFT_OUT = {
  tag: 'tag position',
  receiver: 'receiver position',
  transmitter: 'transmitter position',
  link: 'link',
};

function summarize({ scene, parameters, errors, links, folds, leftOut, groups }: Calibration): string {
  const values = parameters.map(({ name, before, after, byFold }) => [
    shortName(name),
    figure(before),
    figure(after),
    `${figure(Math.min(...byFold))} to ${figure(Math.max(...byFold))}`,
  ]);
  const scores = Object.entries(errors).map(
    ([target, { unit, fitted, before, heldOut, constant, inSample }]) => [
      `${TARGETS[target as Target].label}, ${unit}${fitted ? '' : ' (not fitted)'}`,
      ...[before, heldOut, constant, inSample].map((error) => fixed(error, unit === 'm' ? 3 : 2)),
    ],
  );
  const spreads = `, with delay spreads of the bins within ${scene.settings?.thresholdDb} dB of the peak`;
  // A share of a few links says nothing.
  const covered = (errors.range && errors.range.links >= 10 ? errors.range.covered : null) ?? null;
  const notes = [
    `Held out is the error to expect: each of ${counted(groups, LEFT_OUT[leftOut])} under a fit that left it out.`,
    "Constant predicts it by the median of the same fit's links.",
    ...(covered === null
      ? []
      : [`${Math.round(100 * covered)}% of the held-out ranges lie between their p10 and p90; 80% should.`]),
  ];
  return [
    `Fitted to ${counted(links.length, 'link')}${errors.spread ? spreads : ''}.`,
    table([['Parameter', 'Before', 'After', `In the ${folds} folds`], ...values], 1),
    table([['Mean absolute error', 'Before', 'Held out', 'Constant', 'In sample'], ...scores], 1),
    notes.join('\n'),
  ].join('\n\n');
}

export async function calibrateScene(name: string, linkPaths: string[], flags: Flags): Promise<void> {
  const settings = settingsFromFlags(flags);
  const folds = flags.folds === undefined ? undefined : numberOf('--folds', flags.folds, 2, MOST_FOLDS, true);
  if (isMeshFile(name))
    throw new InputError(
      name,
      'calibrate needs a scene file. Name this mesh in one, as an object of type "mesh".',
    );
  const input = await readScene(name);
  const { file, source, readFile, inputs } = input;
  // Loading finds the files that the scene names, which the output must not replace.
  const loaded = await loadInput(input, []);
  const { profiles = [], out = `${name.slice(0, name.length - extensionOf(name).length)}.calibrated.json` } =
    flags;
  await checkOutput(out, ['.json'], [...inputs, ...linkPaths, ...profiles]);
  const { model = 'bbbm', channel, thresholdDb } = { ...loaded.settings, ...settings };
  warnOfUnused(settings, model);

  const files: SurveyFile[] = [];
  for (const path of linkPaths) files.push({ name: path, bytes: await readInput(path, byteLimitOf(path)) });
  const asFlag = (error: unknown): never => {
    if (!(error instanceof InputError)) throw error;
    const place = error.place
      .replace(/^(fit|targets|folds|tag)(?= "|$)/, '--$1')
      .replace(/^links$|^(?=link ")/, () => `${linkPaths.join(', ')} `);
    throw new InputError(place.trim(), error.reason);
  };
  const rangeUnit = choiceOf('--range-unit', flags.rangeUnit, RANGE_UNITS);
  const tags = flags.tag?.map(tagOf);
  const listed = await (async () => readSurveyLinks(files, file, { tags, rangeUnit, warn }))().catch(asFlag);
  const links = withProfiles(listed, await readProfiles(profiles, { channel, thresholdDb }), warn);
  const options = {
    fit: listOf(flags.fit),
    targets: listOf(flags.targets) as Target[] | undefined,
    folds,
    settings,
    readFile,
    source,
  };
  const calibration = await withProgress((onProgress) =>
    calibrate(file, links, { ...options, onProgress }),
  ).catch(asFlag);
  warnAll(calibration.warnings);
  const scene = await moved(calibration.scene, source, out);
  await writeByRename(out, sceneText(scene));
  await (flags.json
    ? printJson({ ...calibration, scene })
    : print(`${summarize(calibration)}\n\nWrote ${out}`));
}
