import { InputError } from '../../core/errors.ts';
import { antennaAt } from '../../scene/antennas.ts';
import { EXAMPLES } from '../../scene/examples.ts';
import { grouped } from '../../scene/limits.ts';
import type { LoadedScene } from '../../scene/types.ts';
import { familyOf, type Settings } from '../../settings/index.ts';
import { simulateLoaded } from '../../run/simulate.ts';
import { settingsFor } from '../../run/state.ts';
import { alongTrack, type Track } from '../../run/track.ts';
import { withProgress } from '../progress.ts';
import type { OutputFlags } from '../result-output.ts';
import type { SceneFlags } from '../scene-flags.ts';
import { loadInput, readScene } from '../scene-input.ts';
import { layAtSource, type SettingFlags, settingsFromFlags, warnOfUnused } from '../setting-flags.ts';
import { summarize, withSceneNotes } from '../summary.ts';
import { print, printJson, warnAll } from '../terminal.ts';
import { atTrackFlag, type TrackFlags, trackOf } from '../track-flags.ts';

interface Flags extends SceneFlags, SettingFlags, OutputFlags, TrackFlags {
  json?: boolean;
}

function checkSceneless({ model = 'bbbm' }: Partial<Settings>, flags: Flags): void {
  if (flags.track !== undefined) throw new InputError('--track', 'needs a scene.');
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

async function outputFor(flags: Flags, scene: LoadedScene | null, inputs: Iterable<string>) {
  if (flags.out === undefined) {
    const stray = (['link', 'element', 'table', 'plot'] as const).find((name) => flags[name] !== undefined);
    if (stray) throw new InputError(`--${stray}`, 'goes with --out.');
    return undefined;
  }
  const links = scene ? scene.transmitters.length * scene.receivers.length : 1;
  if (flags.plot === 'track' && flags.track === undefined)
    throw new InputError('--plot', 'track goes with --track.');
  return (await import('../result-output.ts')).prepareOutput(flags.out, flags, links, inputs);
}

/** The scene as the run will have it, so that a bad track or `--link` is refused before the run. */
async function withTrack(scene: LoadedScene, given: Partial<Settings>, track: Track): Promise<LoadedScene> {
  try {
    return alongTrack(scene, settingsFor(scene, { model: 'physical', ...given }), track);
  } catch (error) {
    throw atTrackFlag(error);
  }
}

export async function simulate(name: string | undefined, flags: Flags): Promise<void> {
  const given = settingsFromFlags(flags);
  if (name === undefined) checkSceneless(given, flags);
  const input = name === undefined ? undefined : await readScene(name, flags);
  const trackFiles = new Set<string>();
  const track = await trackOf(flags, trackFiles);
  const scene = input ? await loadInput(input, track && ['transmitters']) : null;
  if (track && scene?.receivers.length === 0) scene.receivers = [antennaAt(track.points[0], undefined, 'rx')];
  const walked =
    scene && track ? await withTrack(scene, given, track).catch(layAtSource(flags, input)) : scene;
  const write = await outputFor(flags, walked, [...(input?.inputs ?? []), ...trackFiles]);
  // A wrong unit is better known before a long run than after it.
  warnAll(scene?.warnings ?? []);
  warnOfUnused(given, given.model ?? (track ? 'physical' : scene?.settings.model) ?? 'bbbm');

  const result = await withProgress((show) =>
    simulateLoaded(scene, given, {
      track,
      onProgress: ({ fraction, link, links }) =>
        show(fraction, links > 1 ? `link ${grouped(link + 1)} of ${grouped(links)}` : undefined),
    }),
  ).catch(layAtSource(flags, input));
  warnAll(result.warnings, scene?.warnings);
  await write?.(result);
  if (flags.json) return printJson(result);
  await print(withSceneNotes(scene, summarize(result)));
  if (write) await print(`\nWrote ${flags.out}`);
}
