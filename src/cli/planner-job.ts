// What `assess` and `place` do alike: reading the requirement, and writing the verdict.
import { InputError } from '../core/errors.ts';
import { quoted } from '../core/messages.ts';
import { locator } from '../io/json.ts';
import type { Assessor } from '../planner/assess.ts';
import { anchorTable } from '../planner/report/anchors.ts';
import { planReport, type ReportInput } from '../planner/report/report.ts';
import { checkPlanning } from '../planner/requirement.ts';
import type { Assessment, Planning, Zone } from '../planner/types.ts';
import * as words from '../planner/words.ts';
import { LIMITS } from '../scene/limits.ts';
import { PLANNING_CHOICES, PLANNING_LIMITS } from '../scene/planning.ts';
import { chipOf } from '../settings/chips.ts';
import { checkOutput, writeByRename } from './files.ts';
import { choiceOf, numberOf } from './flag-values.ts';
import { bullets, table } from './format.ts';
import type { PlannerFlags } from './planner-flags.ts';
import { withProgress } from './progress.ts';
import type { SceneInput } from './scene-input.ts';
import { layAtSource } from './setting-flags.ts';
import { flush, shortName } from './terminal.ts';

const NOT_MET_STATUS = 3;

export interface PlacingFlags extends PlannerFlags {
  mountHeight?: string;
  mounts?: string;
  keepOut?: string[];
}

const FLAGS = {
  withinM: '--within',
  confidence: '--confidence',
  share: '--share',
  heightM: '--height',
  stepM: '--step',
  mountHeightM: '--mount-height',
  zones: '--zone',
  keepOut: '--keep-out',
} as const;

function zoneOf(flag: string, text: string): Zone {
  const split = text.lastIndexOf('=');
  const parts = text.slice(split + 1).split(',');
  if (parts.length < 4 || parts.length % 2 > 0) {
    throw new InputError(
      flag,
      `needs x,y for two opposite corners, or for three or more in order, not ${quoted(text)}.`,
    );
  }
  const n = parts.map((part) => numberOf(flag, part, -LIMITS.coordinateM, LIMITS.coordinateM));
  const ring = n.length === 4 ? [n[0], n[1], n[2], n[1], n[2], n[3], n[0], n[3]] : n;
  const outline = Array.from({ length: ring.length / 2 }, (_, i): [number, number] => [
    ring[2 * i],
    ring[2 * i + 1],
  ]);
  return { ...(split > 0 && { name: text.slice(0, split) }), outline };
}

/** The scene's `planning`, with the flags laid over it. */
export function planningFrom(flags: PlacingFlags, { file }: SceneInput): Planning {
  const number = (name: keyof typeof PLANNING_LIMITS, text?: string) =>
    text === undefined
      ? undefined
      : numberOf(FLAGS[name], text, PLANNING_LIMITS[name][0], PLANNING_LIMITS[name][1]);
  const given = {
    withinM: number('withinM', flags.within),
    confidence: number('confidence', flags.confidence),
    share: number('share', flags.share),
    heightM: number('heightM', flags.height),
    stepM: number('stepM', flags.step),
    ranging: choiceOf('--ranging', flags.ranging, PLANNING_CHOICES.ranging),
    zones: flags.zone?.map((text) => zoneOf(FLAGS.zones, text)),
    mountHeightM: number('mountHeightM', flags.mountHeight),
    mounts: choiceOf('--mounts', flags.mounts, PLANNING_CHOICES.mounts),
    keepOut: flags.keepOut?.map((text) => zoneOf(FLAGS.keepOut, text)),
  };
  return checkPlanning(given, file.planning);
}

/** Throws the planner's error again, naming the flag or the place in the scene that is at fault. */
export const layAtPlanning =
  (flags: PlacingFlags, input: SceneInput) =>
  (error: unknown): never => {
    const name =
      error instanceof InputError && (/^planning\.(\w+)$/.exec(error.place)?.[1] as keyof typeof FLAGS);
    if (!name || !(name in FLAGS)) return layAtSource(flags, input)(error);
    const isFlagged =
      planningFrom(flags, { ...input, file: { ...input.file, planning: {} } })[name] !== undefined;
    const isInFile = !isFlagged && input.file.planning?.[name] !== undefined;
    throw new InputError(
      isInFile ? locator(input.file, input.source)('planning', name) : FLAGS[name],
      (error as InputError).reason,
    );
  };

/** Refuses, before the work starts, a report or a table that could not be written. */
export async function checkPapers({ report, csv }: PlannerFlags, { inputs }: SceneInput): Promise<void> {
  for (const [flag, path, extensions] of [
    ['--report', report, ['.html', '.htm']],
    ['--csv', csv, ['.csv']],
  ] as const) {
    if (path === undefined) continue;
    await checkOutput(path, extensions, inputs).catch((error) => {
      throw error instanceof InputError ? new InputError(`${flag} ${path}`, error.reason) : error;
    });
  }
}

/** Writes the table and the report that were asked for, and gives their paths. */
export async function writePapers(
  { report, csv }: PlannerFlags,
  input: ReportInput,
  assessment: Assessment,
  assessor: Assessor,
) {
  if (csv !== undefined) await writeByRename(csv, anchorTable(input.scene, assessment, input.locked));
  if (report !== undefined) {
    const text = await withProgress((show) =>
      planReport(input, { assessor, onProgress: ({ fraction, stage }) => show(fraction, stage) }),
    );
    await writeByRename(report, text);
  }
  return [csv, report].filter((path) => path !== undefined);
}

/** The verdict in paragraphs. `notes` go before the assessment's own. */
export function describeAssessment(assessment: Assessment, notes: string[] = []): string[] {
  const { meets, requirement, settings, zones, worstPlaces, anchors } = assessment;
  const radio = `${chipOf(settings.chip)?.label ?? 'An ideal receiver'} on channel ${settings.channel}`;
  const zoneRows = zones.map(({ name, areaM2, withinM, passShare }) => [
    shortName(name),
    words.areaText(areaM2),
    words.length(withinM),
    passShare === null ? '-' : words.percent(passShare),
  ]);
  const placeRows = worstPlaces.map((place) => [
    shortName(words.placeText(place), 60),
    words.CAUSE_NAMES[place.cause],
    words.areaText(place.areaM2),
    words.errorText(place.worstErrorM),
  ]);
  const clockRows = anchors.flatMap((anchor) =>
    anchor.clock
      ? [
          [
            shortName(anchor.name),
            shortName(words.clockText(anchor)!),
            anchor.clock.errorM?.toFixed(2) ?? '-',
          ],
        ]
      : [],
  );
  const allNotes = [...notes, ...assessment.notes];
  return [
    [
      `${meets ? 'MET' : 'NOT MET'}. ${words.verdictText(assessment)}`,
      `Required: ${words.requirementText(requirement)}`,
      `${radio}. ${words.RANGING_NAMES[requirement.ranging]}. Tags at z = ${requirement.heightM} m.`,
      `${words.areaText(assessment.areaM2)} in cells of ${requirement.stepM} m. The median cell: ${words.errorText(assessment.medianErrorM)}.`,
    ].join('\n'),
    ...(zoneRows.length > 0 ? [table([['Zone', 'Area', 'Allowed', 'Passes'], ...zoneRows], 1)] : []),
    ...(placeRows.length > 0 ? [table([['Fails at', 'Why', 'Area', 'Worst'], ...placeRows], 2)] : []),
    ...(clockRows.length > 0 ? [table([['Anchor', 'Time from', 'Clock error (m)'], ...clockRows], 2)] : []),
    ...(allNotes.length > 0 ? [bullets(allNotes)] : []),
  ];
}

export async function exitWith(status: number): Promise<never> {
  await flush();
  process.exit(status);
}

export async function exitByVerdict({ check }: PlannerFlags, { meets }: Assessment): Promise<void> {
  if (check && !meets) await exitWith(NOT_MET_STATUS);
}
