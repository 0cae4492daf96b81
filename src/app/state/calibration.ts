import { messageOf } from '../../core/errors.ts';
import type { CalibrationLink } from '../../measure/calibration/types.ts';
import type { SceneFile } from '../../scene/schema.ts';
import type { Fit, Survey } from '../engine/calibration.ts';
import { engine, sourceOf } from '../engine/client.ts';
import { currentScene, edit, editor } from './editor.ts';
import { wasCancelled } from './notices.ts';
import { Store } from './store.ts';
import { trackCall } from './tasks.ts';
import { showView } from './view.ts';

interface CalibrationState {
  survey?: Survey;
  links: CalibrationLink[];
  warnings: string[];
  /** The parameters' names, with commas between them. Empty for the usual ones. */
  names: string;
  running: boolean;
  error?: string;
  /** The outcome, and the scene that it started from. */
  outcome?: { fit: Fit; from: SceneFile };
  /** The index of the comparison that is plotted. */
  plotted: number;
}

export const calibration = new Store<CalibrationState>({
  links: [],
  warnings: [],
  names: '',
  running: false,
  plotted: 0,
});

export async function openSurvey(survey: Survey): Promise<void> {
  const job = { source: sourceOf(editor.present), survey };
  const read = await trackCall('Reading', ({ signal }) => engine.readSurvey(job, { signal }));
  calibration.set({ survey, ...read, outcome: undefined, error: undefined, plotted: 0 });
  showView('calibrate');
}

export async function runFit(): Promise<void> {
  const { survey, names } = calibration.state;
  if (!survey) return;
  const listed = names
    .split(',')
    .map((name) => name.trim())
    .filter(Boolean);
  const job = { source: sourceOf(editor.present), survey, fit: listed.length > 0 ? listed : undefined };
  calibration.set({ running: true, error: undefined });
  try {
    const fit = await trackCall('Calibrating', (call) => engine.fitScene(job, call));
    if (calibration.state.survey === survey)
      calibration.set({ outcome: { fit, from: job.source.scene }, plotted: 0 });
  } catch (error) {
    if (!wasCancelled(error)) calibration.set({ error: messageOf(error) });
  } finally {
    calibration.set({ running: false });
  }
}

/** The fitted scene replaces the whole one, so it is offered only while that is still what it was fitted from. */
export const canApplyFit = (): boolean => calibration.state.outcome?.from === currentScene();

export function applyFit(): void {
  if (canApplyFit()) edit({ scene: calibration.state.outcome!.fit.scene });
}
