export { assess, Assessor } from './assess.ts';
export { place, placeLoaded, type PlaceRequest } from './place/place.ts';
export { anchorTable } from './report/anchors.ts';
export { planReport, type ReportInput } from './report/report.ts';
export { PositionSolver } from './solver.ts';
export type * from './types.ts';
