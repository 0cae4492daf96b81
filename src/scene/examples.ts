import corridor from '../../examples/corridor.json' with { type: 'json' };
import flat from '../../examples/flat.json' with { type: 'json' };
import office from '../../examples/office.json' with { type: 'json' };
import partition from '../../examples/partition.json' with { type: 'json' };
import warehouse from '../../examples/warehouse.json' with { type: 'json' };
import type { SceneFile } from './schema.ts';

/** The bundled scenes, by the name that runs them. */
export const EXAMPLES = { corridor, partition, office, flat, warehouse } as unknown as Record<
  string,
  SceneFile
>;

/** The excess delays of the five peaks that Hu and Zhu report for their corridor. */
export const CORRIDOR_PEAKS_NS = [53, 70, 107, 123, 160];

/** What a reader has to know before trusting the corridor. Show it wherever the corridor is shown. */
export const CORRIDOR_NOTES = [
  'This scene redraws a figure from the paper. It is not a test of the model against a measurement.',
  'The distances to the three ends were fitted to the peaks at 53, 70 and 107 ns, and those at 123 and 160 ns ' +
    'are their sums. The width, the spacing of the antennas, sigma and capture are assumptions.',
  'The ends have a capture of 10. Set it to 1 on every surface, and only the first three peaks remain clear.',
  'The same double bounces, taken the other way round, add peaks at 143 and 180 ns that the paper does not mention.',
];

/** Whether a scene is the paper's corridor or an edited copy of it, which is told by its name. */
export const isCorridor = (scene: { name?: string } | null | undefined): boolean =>
  scene?.name === corridor.name;
