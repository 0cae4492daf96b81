import { BRIDGE } from './bridge.ts';
import { PHYSICAL } from './physical.ts';
import { layoutsOf, type Program } from './programs.ts';

export const PROGRAMS: Program[] = [BRIDGE, PHYSICAL];

/** The text of each program's layouts, by its path in the repository. */
export const layoutFiles = (): Record<string, string> =>
  Object.fromEntries(PROGRAMS.map((program) => [program.layouts, layoutsOf(program)]));
