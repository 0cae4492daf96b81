export { BackendError, InputError } from './errors.ts';
export type * from './map-result.ts';
export type * from './result.ts';
export { SETTINGS, type Settings } from './settings/index.ts';
export { VERSION } from './version.ts';
export type { RunOptions } from './run.ts';
export { simulate, simulateLoaded } from './simulate.ts';
