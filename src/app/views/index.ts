// The views that the first screen does not need.
import './calibrate-view.ts';
import './compare-view.ts';
import './map-view.ts';
import './method-view.ts';
import './plan-view.ts';

export { startPlanning } from '../planner/planner-view.ts';
export { openFiles } from '../files/open.ts';
