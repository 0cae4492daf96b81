// The views that the first screen does not need.
import { showView } from '../state/view.ts';
import './compare-view.ts';
import './map-view.ts';
import './method-view.ts';
import './plan-view.ts';

export const startPlanning = (): void => showView('planner');
