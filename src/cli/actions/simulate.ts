import { InputError } from '../../errors.ts';
import { CORRIDOR_NOTES, EXAMPLES, isCorridor } from '../../examples.ts';
import { grouped } from '../../scene/limits.ts';
import { familyOf, type Settings } from '../../settings/index.ts';
import { simulateLoaded } from '../../simulate.ts';
import { bullets } from '../format.ts';
import { withProgress } from '../progress.ts';
import type { SceneFlags } from '../scene-flags.ts';
import { loadInput, readScene } from '../scene-input.ts';
import { type SettingFlags, settingsFromFlags, warnOfUnused } from '../setting-flags.ts';
import { summarize } from '../summary.ts';
import { print, printJson, warnAll } from '../terminal.ts';

interface Flags extends SceneFlags, SettingFlags {
  json?: boolean;
}

function checkSceneless({ model = 'bbbm' }: Partial<Settings>, flags: Flags): void {
  if (familyOf(model) !== 'statistical') {
    throw new InputError(
      'simulate',
      `the model ${model} needs a scene: a scene file, a mesh, or one of the examples ` +
        `${Object.keys(EXAMPLES).join(', ')}. Only sv, 3a-* and 4a-* run without one.`,
    );
  }
  if (flags.tx || flags.rx) {
    throw new InputError(flags.tx ? '--tx' : '--rx', 'needs a scene. Without one, give --distance-m.');
  }
}

export async function simulate(name: string | undefined, flags: Flags): Promise<void> {
  const given = settingsFromFlags(flags);
  if (name === undefined) checkSceneless(given, flags);
  const input = name === undefined ? undefined : await readScene(name, flags);
  const scene = input ? await loadInput(input) : null;
  warnOfUnused(given, given.model ?? scene?.settings.model ?? 'bbbm');

  const result = await withProgress((show) =>
    simulateLoaded(scene, given, {
      onProgress: ({ fraction, link, links }) =>
        show(fraction, links > 1 ? `link ${grouped(link + 1)} of ${grouped(links)}` : undefined),
    }),
  );
  warnAll(result.warnings);
  if (flags.json) return printJson(result);
  await print(summarize(result, scene?.name));
  if (isCorridor(scene)) await print(`\nAbout this scene:\n${bullets(CORRIDOR_NOTES)}`);
}
