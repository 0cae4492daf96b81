import { InputError } from '../../core/errors.ts';
import { quoted } from '../../core/messages.ts';
import { distance, type Vec3 } from '../../math/vector.ts';
import type { LinkResult } from '../../result/link.ts';
import { antennaAt, LEAST_SEPARATION_M } from '../../scene/antennas.ts';
import { loadContents } from '../../scene/contents.ts';
import { LIMITS } from '../../scene/limits.ts';
import { resolveMaterial } from '../../scene/materials.ts';
import type { SceneFile } from '../../scene/schema.ts';
import type { Antenna, LoadedScene } from '../../scene/types.ts';
import type { Settings } from '../../settings/index.ts';
import { delayStatistics } from '../../signal/statistics.ts';
import type { Ranging } from '../../signal/types.ts';
import { simulateLoaded } from '../../run/simulate.ts';
import type { CalibrationLink, Observation } from './types.ts';

/** Runs that go at once, so that one's serial parts overlap with another's rays. */
const RUNS_AT_ONCE = 4;
/** Links from one transmitter share its work in one run. */
const LINKS_IN_RUN = 32;

function antennaFor(position: unknown, like: Antenna | undefined, place: string): Antenna {
  const isPosition =
    Array.isArray(position) &&
    [2, 3].includes(position.length) &&
    position.every((value) => typeof value === 'number' && Math.abs(value) <= LIMITS.coordinateM);
  if (!isPosition)
    throw new InputError(place, `must be [x, y] or [x, y, z] in metres, not ${quoted(position)}.`);
  const z = position[2] ?? like?.position[2];
  if (z === undefined)
    throw new InputError(place, 'has no z, and the scene has no antenna to take the height from.');
  return antennaAt([position[0], position[1], z] as Vec3, like);
}

const intervalOf = ({ rangeM, errorM, errorQuantilesM: { p10, p90 } }: Ranging): [number, number] => [
  rangeM - errorM + p10,
  rangeM - errorM + p90,
];

const observationOf = (
  { stats, ranging, pathGainDb, pdp }: LinkResult,
  thresholdDb?: number,
): Observation => ({
  rmsDelaySpreadNs: (thresholdDb ? delayStatistics(pdp, thresholdDb) : stats).rmsDelaySpreadNs ?? undefined,
  rangeM: ranging?.rangeM,
  pathGainDb: pathGainDb ?? undefined,
  totalDbm: ranging?.totalDbm,
  firstPathDbm: ranging?.firstPathDbm,
  rangeIntervalM: ranging ? intervalOf(ranging) : undefined,
  pdp: { startNs: pdp.startNs, stepNs: pdp.stepNs, power: pdp.power },
});

/** Simulates measured links in a loaded scene, whose geometry is packed once, under any materials, clutter and settings. */
export class Predictor {
  readonly ends: { tx: Antenna; rx: Antenna }[];
  readonly distancesM: number[];
  readonly warnings = new Set<string>();
  simulations = 0;
  private readonly scene: LoadedScene;
  private readonly links: CalibrationLink[];
  private readonly signal?: AbortSignal;

  constructor(scene: LoadedScene, links: CalibrationLink[], signal?: AbortSignal) {
    this.scene = scene;
    this.links = links;
    this.signal = signal;
    this.ends = links.map(({ name, tx, rx }) => ({
      tx: antennaFor(tx, scene.transmitters[0], `link ${quoted(name)} tx`),
      rx: antennaFor(rx, scene.receivers[0], `link ${quoted(name)} rx`),
    }));
    this.distancesM = this.ends.map(({ tx, rx }) => distance(tx.position, rx.position));
    const odd = this.distancesM.findIndex((apart) => apart < LEAST_SEPARATION_M || apart > LIMITS.extentM);
    if (odd >= 0)
      throw new InputError(
        `link ${quoted(links[odd].name)}`,
        'its antennas must be from 1 mm to 100 km apart.',
      );
  }

  /** The links of these indices, with the materials, clutter and settings of `file` and then `settings`. */
  async predict(
    file: SceneFile,
    settings: Partial<Settings>,
    indices = [...this.ends.keys()],
  ): Promise<Observation[]> {
    const entries = new Map(Object.entries(file.materials ?? {}));
    const materials = this.scene.materials.map((material) =>
      entries.has(material.name) ? resolveMaterial(material.name, entries.get(material.name)) : material,
    );
    const contents = loadContents(file, (...path) => path.join('.'));
    const scene = { ...this.scene, ...contents, materials, settings: file.settings ?? {}, warnings: [] };
    const observations = new Map<number, Observation>();
    const queue = this.runsOf(indices).values();
    const work = async () => {
      for (const run of queue) {
        const ends = {
          transmitters: [this.ends[run[0]].tx],
          receivers: run.map((link) => this.ends[link].rx),
        };
        const result = await simulateLoaded({ ...scene, ...ends }, settings, { signal: this.signal });
        for (const warning of result.warnings) this.warnings.add(warning);
        run.forEach((link, i) =>
          observations.set(link, observationOf(result.links[i], this.links[link].thresholdDb)),
        );
        this.simulations += run.length;
      }
    };
    await Promise.all(Array.from({ length: RUNS_AT_ONCE }, work));
    return indices.map((link) => observations.get(link)!);
  }

  private runsOf(indices: number[]): number[][] {
    const open = new Map<string, number[]>();
    const runs: number[][] = [];
    for (const link of indices) {
      const key = String(this.ends[link].tx.position);
      const run = open.get(key);
      if (run && run.length < LINKS_IN_RUN) run.push(link);
      else open.set(key, (runs[runs.length] = [link]));
    }
    return runs;
  }
}
