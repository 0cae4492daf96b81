import type { RangeSource } from '../planner/types.ts';

/** Holds the place of the staged solver's ranges. */
export const rangeField: RangeSource = () =>
  Promise.reject(new Error('The solver gives no range fields yet.'));
