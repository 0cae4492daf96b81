import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { SceneFile } from '../../src/scene/schema.ts';
import type { Comparison } from './compare.ts';
import { plotsOf, sectionsOf } from './report.ts';

/** Enough for a link's delay spread to repeat within a few tenths of a nanosecond. */
const EFFORT = { samples: 400_000, realizations: 101 };

/** Writes the calibrated scene, the tables and the plots. Gives the scene. */
export function writeOutputs(comparison: Comparison, outDir: string): SceneFile {
  const fitted = comparison.physical.scene;
  const scene = { ...fitted, settings: { ...fitted.settings, ...EFFORT } };
  const files = {
    'apartment.json': `${JSON.stringify(scene, null, 2)}\n`,
    'apartment.md': `${Object.values(sectionsOf(comparison)).join('\n\n')}\n`,
    ...plotsOf(comparison),
  };
  for (const [name, content] of Object.entries(files)) writeFileSync(join(outDir, name), content);
  return scene;
}
