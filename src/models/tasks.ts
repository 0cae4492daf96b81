import * as bridge from './bridge/tasks.ts';
import * as physical from './physical/tasks.ts';
import * as statistical from './statistical/tasks.ts';

/** Everything that a worker can be asked to do. */
export const TASKS = { ...bridge, ...physical, ...statistical };
