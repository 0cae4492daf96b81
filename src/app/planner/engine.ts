// The planner's methods in the worker.
import { Assessor } from '../../planner/assess.ts';
import { lockedIn, placedAnchors, placeLoaded } from '../../planner/place/place.ts';
import { anchorTable } from '../../planner/report/anchors.ts';
import { planReport, type ReportInput } from '../../planner/report/report.ts';
import type { Assessment, CellDetail, PlannerProgress, Score } from '../../planner/types.ts';
import type { Call } from '../engine/rpc.ts';
import { every } from '../engine/runs.ts';
import { sceneOf, type Source } from '../engine/scenes.ts';

const PROGRESS_MS = 100;

/** It keeps each anchor's ranges, so that moving one costs that one alone. */
const assessor = new Assessor();
let stopping = new AbortController();

function optionsOf({ signal, report }: Call<PlannerProgress>) {
  const isDue = every(PROGRESS_MS, 0);
  return { signal, onProgress: (progress: PlannerProgress) => void (isDue() && report(progress)) };
}

export async function assessLayout(source: Source, call: Call<PlannerProgress>): Promise<Assessment> {
  return assessor.assess(await sceneOf(source), source.scene.planning, {}, optionsOf(call));
}

export const explainCell = async (point: number[]): Promise<CellDetail | undefined> =>
  assessor.explain(point);

/** Each kept layout's score, under the scene and the requirement as they are now. */
export async function compareLayouts(source: Source, call: Call<PlannerProgress>): Promise<Score[]> {
  const { planning } = source.scene;
  const scores: Score[] = [];
  for (const { anchors: transmitters } of planning?.layouts ?? []) {
    const scene = await sceneOf({ ...source, scene: { ...source.scene, transmitters } });
    const { maps: _maps, ...score } = await assessor.fork().assess(scene, planning, {}, optionsOf(call));
    scores.push(score);
  }
  return scores;
}

export async function placeAnchors(
  { source, anchors }: { source: Source; anchors?: number },
  call: Call<PlannerProgress>,
) {
  const mine = (stopping = new AbortController());
  call.signal.addEventListener('abort', () => mine.abort());
  const request = { ...source.scene.planning, anchors, locked: lockedIn(source.scene) };
  const options = { ...optionsOf(call), signal: mine.signal, assessor: assessor.fork() };
  const placement = await placeLoaded(await sceneOf(source), request, {}, options);
  return {
    curve: placement.curve,
    notes: placement.notes,
    transmitters: placedAnchors(source.scene, placement),
  };
}

/** Makes `placeAnchors` answer with the best layout so far. Cancelling its call would lose that. */
export const stopPlacing = async (_nothing: undefined): Promise<void> => stopping.abort();

export async function writeReport(
  { source, format, placement }: { source: Source; format: 'html' | 'csv' } & Pick<ReportInput, 'placement'>,
  call: Call<PlannerProgress>,
): Promise<string> {
  const [scene, { planning }, locked] = [await sceneOf(source), source.scene, lockedIn(source.scene)];
  if (format === 'html')
    return planReport({ scene, planning, locked, placement }, { ...optionsOf(call), assessor });
  return anchorTable(scene, await assessor.fork().assess(scene, planning, {}, optionsOf(call)), locked);
}
