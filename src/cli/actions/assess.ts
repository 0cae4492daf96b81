import { Assessor } from '../../planner/assess.ts';
import { lockedIn } from '../../planner/place/place.ts';
import type { PlannerFlags } from '../planner-flags.ts';
import {
  checkPapers,
  describeAssessment,
  exitByVerdict,
  layAtPlanning,
  planningFrom,
  writePapers,
} from '../planner-job.ts';
import { withProgress } from '../progress.ts';
import { loadInput, readScene } from '../scene-input.ts';
import { settingsFromFlags, warnOfUnused } from '../setting-flags.ts';
import { print, printJson, warnAll } from '../terminal.ts';

export async function assessScene(name: string, flags: PlannerFlags): Promise<void> {
  const settings = settingsFromFlags(flags);
  const input = await readScene(name, flags);
  const planning = planningFrom(flags, input);
  const scene = await loadInput(input, ['transmitters']);
  await checkPapers(flags, input);
  warnAll(scene.warnings);
  warnOfUnused(settings, 'physical');

  const assessor = new Assessor();
  const assessment = await withProgress((show) =>
    assessor.assess(scene, planning, settings, {
      onProgress: ({ fraction, stage }) => show(fraction, stage),
    }),
  ).catch(layAtPlanning(flags, input));
  warnAll(assessment.warnings, scene.warnings);
  const written = await writePapers(
    flags,
    { scene, planning, settings, locked: lockedIn(input.file) },
    assessment,
    assessor,
  );
  if (flags.json) await printJson(assessment);
  else
    await print(
      [...describeAssessment(assessment), written.map((path) => `Wrote ${path}`).join('\n')].join('\n\n'),
    );
  await exitByVerdict(flags, assessment);
}
