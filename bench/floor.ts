// A whole floor, beside a built checkout of release 0.1.0 and beside itself: npm run bench:floor -- RELEASE
// Each job runs in a process of its own, on a loaded scene, after a small one has warmed the workers.
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import * as current from '../src/index.ts';
import type { SceneFile, SceneObject } from '../src/scene/schema.ts';
import type { Settings } from '../src/settings/index.ts';
import { figure, inNewProcess, machine, median, peakMb, table, timesOf } from './report.ts';
import { MAP_GRID, sceneNamed, withAnchors } from './scenes.ts';

interface Job {
  work: 'link' | 'map';
  /** The folder of another release. */
  release?: string;
  variant?: 'long' | 'waves';
  runs: number;
}

const LENGTH_M = 63;

/** Four floors end to end, as one, with the link in the second. */
function lengthened(floor: SceneFile): SceneFile {
  const moved = <Point extends number[]>(point: Point, by: number) => point.with(0, point[0] + by) as Point;
  const [shell, ...inside] = floor.objects;
  if (shell.type !== 'box') throw new Error('The floor starts with its shell.');
  const copies = [-1, 0, 1, 2].flatMap((copy) =>
    inside.map((object): SceneObject => {
      const by = copy * LENGTH_M;
      if (object.type === 'box') return { ...object, min: moved(object.min, by), max: moved(object.max, by) };
      return object.type === 'wall'
        ? { ...object, from: moved(object.from, by), to: moved(object.to, by) }
        : object;
    }),
  );
  return {
    ...floor,
    objects: [{ ...shell, min: moved(shell.min, -LENGTH_M), max: moved(shell.max, 2 * LENGTH_M) }, ...copies],
  };
}

async function measure({ work, release, variant, runs }: Job) {
  const library = release
    ? ((await import(pathToFileURL(resolve(release, 'dist/node/index.js')).href)) as typeof current)
    : current;
  let file = sceneNamed('floor');
  if (variant === 'long') file = lengthened(file);
  if (variant === 'waves')
    file.objects.push({ type: 'clutter', preset: 'office', min: [0, 0, 0], max: [LENGTH_M, 25, 2] });
  const scene = await library.loadScene(work === 'map' ? withAnchors(file) : file);
  const settings: Partial<Settings> = {
    backend: 'cpu',
    ...(!release && { diffraction: variant === 'waves' ? 'on' : 'off' }),
  };
  await library.simulateLoaded(
    { ...scene, transmitters: scene.transmitters.slice(0, 1) },
    { ...settings, samples: 20_000 },
  );
  const once = (seed: number) =>
    work === 'map'
      ? library.mapLoaded(scene, MAP_GRID, { ...settings, seed, channel: 5 })
      : library.simulateLoaded(scene, { ...settings, seed });
  return { ms: median(await timesOf((run) => once(run + 1), runs, 0)), peakMb: peakMb() };
}

const [first, second] = process.argv.slice(2);
if (first === 'job') console.log(JSON.stringify(await measure(JSON.parse(second))));
else {
  const timed = (job: Job) => inNewProcess('job', job) as Awaited<ReturnType<typeof measure>>;
  const rows = (['link', 'map'] as const).flatMap((work) => {
    const runs = work === 'link' ? 15 : 3;
    const own = timed({ work, runs });
    const name =
      work === 'link' ? 'A link with the default settings' : 'A ranging map of 12 anchors at 0.5 m';
    const row = (label: string, job: Job) => {
      const { ms, peakMb } = timed(job);
      return [label, ms, figure(ms / own.ms), peakMb];
    };
    return [
      [name, own.ms, '1', own.peakMb],
      ...(first ? [row('The same in release 0.1.0', { work, release: first, runs: 1 })] : []),
      row('With diffraction and office clutter', { work, variant: 'waves', runs }),
      ...(work === 'link' ? [row('On a floor four times as long', { work, variant: 'long', runs })] : []),
    ];
  });
  console.log(`${machine()}\n\n${table(['Job', 'ms', 'Ratio', 'Peak, MB'], rows)}`);
}
