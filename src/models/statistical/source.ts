import type { Settings } from '../../settings/index.ts';
import { IEEE_3A, ieee3a } from './ieee-3a.ts';
import { IEEE_4A } from './ieee-4a-tables.ts';
import { ieee4a } from './ieee-4a.ts';
import { salehValenzuela } from './saleh-valenzuela.ts';
import type { RaySource } from './types.ts';

const isIn = <Table extends object>(table: Table, name: PropertyKey): name is keyof Table => name in table;

export function sourceOf(settings: Settings): RaySource {
  const { model } = settings;
  if (isIn(IEEE_3A, model)) return ieee3a(model);
  return isIn(IEEE_4A, model) ? ieee4a(model, settings.denseGapNs) : salehValenzuela(settings);
}
