// The worker's methods that the first plot does not need.
export { packArchive, unpackArchive } from './archives.ts';
export { encodePlot, encodeTable, exportChannel } from './exports.ts';
export { inspectMesh } from './meshes.ts';
export { draftMap, exportLastMap, map } from './maps.ts';
export { analyzeFile } from './measurements.ts';
export { compare } from './comparison.ts';
export * from '../planner/engine.ts';
export { walkTrack } from './tracks.ts';
export { fitScene, readSurvey } from './calibration.ts';
export { findWalls, readPicture } from './pictures.ts';
export { sortFiles } from './file-kinds.ts';
