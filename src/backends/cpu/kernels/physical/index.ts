// src/models/physical/kernels.ts declares these for TypeScript.
export { setPatterns } from './antenna';
export { setGrid } from './cells';
export { setEnds, setOpaque } from './chain';
export { listWords, searchChains, startList, tryEveryChain } from './chains';
export { spanRows } from './footprint';
export { setJob, setSheets, tableBytes } from './job';
export { emitToCells, gatherInCells, meanFreePath, traceLink } from './passes';
export { findPath, pathEvents, pathField, PLACES, PORTS, SHAPE } from './path';
export { addSpectrum, pathPower } from './response';
export { setKnown, visibleVolume } from './sphere';
