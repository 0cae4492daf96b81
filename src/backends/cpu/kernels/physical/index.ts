// src/models/physical/kernels.ts declares these for TypeScript.
export { setPatterns } from './antenna';
export { setGrid } from './cells';
export { setEnds } from './chain';
export { setOpaque } from './events';
export { listWords, startList, tryEveryChain } from './chains';
export { searchChains } from './search';
export { spanRows } from './footprint';
export { setJob, setSheets, tableBytes } from './job';
export { emitToCells, gatherInCells, meanFreePath, traceLink, transmitterVolume } from './passes';
export { findPath, pathEvents, pathField, PLACES, PORTS, SHAPE } from './path';
export { addSpectrum, pathPower } from './response';
export { setKnown } from './sphere';
