import { compareBackends, describeComparison } from '../../compare/index.ts';
import { JOBS } from '../../compare/labels.ts';
import { type BackendName, familyOf, type Settings } from '../../settings/index.ts';
import { parseSetting } from '../../settings/check.ts';
import { checkOutput, writeByRename } from '../files.ts';
import { numberOf } from '../flag-values.ts';
import { counted } from '../format.ts';
import { withProgress } from '../progress.ts';
import type { SceneFlags } from '../scene-flags.ts';
import { loadInput, readScene } from '../scene-input.ts';
import { layAtSource, type SettingFlags, settingsFromFlags } from '../setting-flags.ts';
import { print, printJson, warnAll } from '../terminal.ts';

interface Flags extends SceneFlags, SettingFlags {
  map?: boolean;
  sizes?: string;
  limit?: string;
  out?: string;
  json?: boolean;
}

const DAY_S = 86_400;

/** The others are held against the CPU, so it always runs. gpujs needs a browser. */
const backendsFor = ({ backend = 'auto' }: Partial<Settings>): BackendName[] => [
  'cpu',
  backend === 'auto' ? 'webgpu' : backend,
];

export async function bench(name: string, flags: Flags): Promise<void> {
  const settings = settingsFromFlags(flags);
  const isPhysical = flags.map || settings.model === 'physical';
  const { unit } = JOBS[flags.map ? 'map' : isPhysical ? 'link' : 'ensemble'];
  const sizes = (flags.sizes ?? (flags.map ? undefined : isPhysical ? flags.samples : flags.realizations))
    ?.split(',')
    .map((text) => Number(parseSetting('realizations', text, '--sizes').realizations));
  const limitMs = flags.limit === undefined ? undefined : 1000 * numberOf('--limit', flags.limit, 0, DAY_S);
  const input = await readScene(name, flags);
  const scene = await loadInput(input);
  if (!isPhysical && familyOf(scene.settings.model ?? 'bbbm') !== 'bridge') settings.model ??= 'bbbm';
  if (flags.out !== undefined) await checkOutput(flags.out, ['.json'], input.inputs);
  warnAll(scene.warnings);

  const report = await withProgress(
    (show) =>
      compareBackends({
        scene: input.file,
        readFile: input.readFile,
        settings,
        sizes,
        map: flags.map,
        limitMs,
        backends: backendsFor(settings),
        onProgress: ({ fraction, backend, size }) => show(fraction, `${backend}, ${counted(size, unit)}`),
      }),
    { estimate: false },
  ).catch(layAtSource(flags, input));
  if (flags.out !== undefined) await writeByRename(flags.out, `${JSON.stringify(report, null, 2)}\n`);
  if (flags.json) return printJson(report);
  await print(describeComparison(report));
  if (flags.out !== undefined) await print(`\nWrote ${flags.out}`);
}
