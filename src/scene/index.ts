export { antennaAt } from './antennas.ts';
export { LIMITS } from './limits.ts';
export { PRESETS, type PresetName } from './materials.ts';
export type { AntennaEntry, MaterialEntry, SceneFile, SceneObject } from './schema.ts';
export { type Place, type Space, spaceOf } from './space.ts';
export type { Antenna, LoadedScene, ReadFile } from './types.ts';
