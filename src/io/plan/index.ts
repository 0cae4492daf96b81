export { planObjects } from '../../walls/building.ts';
export type { Proposal, WallStyle } from '../../walls/propose.ts';
export { proposeWalls, scaleFrom, type Sheet, type SheetOptions } from '../../walls/sheet.ts';
export type { FoundPlan, Opening, Point, Wall } from '../../walls/types.ts';
export { openSheet } from './picture.ts';
