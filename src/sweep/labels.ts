import { distance } from '../math/vector.ts';
import type { LinkResult } from '../result/link.ts';
import { SETTINGS, type SettingName } from '../settings/index.ts';
import { STATISTIC_NAMES, STATISTICS, type StatisticName } from '../signal/types.ts';
import type { Channel, Dataset } from './dataset.ts';

/** A channel and what came of it. Antennas in one place have no link. */
export interface Row extends Channel {
  link?: LinkResult;
  taps?: { startNs: number; stepNs: number };
}

/** One array of a shard, with an item for each channel. */
export interface Label {
  /** As NumPy names it. */
  type: 'float64' | 'int32' | 'uint32' | 'bool' | 'str';
  /** The numbers in an item, when there are several. */
  width?: number;
  unit?: string;
  help: string;
  /** The array that tells where this one has a value. Elsewhere it holds 0. */
  validWhere?: string;
  read(row: Row): number | number[] | boolean | string | null | undefined;
}

const real = (unit: string, help: string, read: Label['read'], validWhere?: string): Label => ({
  type: 'float64',
  unit: unit || undefined,
  help,
  validWhere,
  read,
});
const flag = (help: string, read: Label['read']): Label => ({ type: 'bool', help, read });

const PLACE: Record<string, Label> = {
  index: { type: 'int32', help: "The channel's number in the whole dataset.", read: (row) => row.index },
  seed: { type: 'uint32', help: 'The seed that repeats this channel.', read: (row) => row.settings.seed },
  txIndex: { type: 'int32', help: "The transmitter's number.", read: (row) => row.txIndex },
  rxIndex: { type: 'int32', help: "The receiver's number.", read: (row) => row.rxIndex },
  txPosition: { ...real('m', "The transmitter's x, y and z.", (row) => row.tx.position), width: 3 },
  rxPosition: { ...real('m', "The receiver's x, y and z.", (row) => row.rx.position), width: 3 },
  distanceM: real('m', 'The true distance.', ({ tx, rx }) => distance(tx.position, rx.position)),
  lineOfSight: flag('Whether nothing stands between the antennas.', (row) => row.link?.lineOfSight ?? true),
  referenceNs: real('ns', "The absolute delay at the profile's zero.", (row) => row.link?.referenceNs),
  tapStartNs: real('ns', "The first tap's delay from the profile's zero.", (row) => row.taps?.startNs),
  tapStepNs: real('ns', 'The delay from one tap to the next.', (row) => row.taps?.stepNs),
  received: flag('Whether any power arrives.', (row) => Boolean(row.link?.stats.totalPower)),
};

const RANGING: Record<string, Label> = {
  detected: flag('Whether the chip finds a first path.', (row) => Boolean(row.link?.ranging)),
  rangeM: real('m', 'The range that the chip reports.', (row) => row.link?.ranging?.rangeM, 'detected'),
  rangeErrorM: real('m', 'That less the true distance.', (row) => row.link?.ranging?.errorM, 'detected'),
  firstPathDbm: real('dBm', "The first path's power.", (row) => row.link?.ranging?.firstPathDbm, 'detected'),
  totalDbm: real('dBm', 'The received power.', (row) => row.link?.ranging?.totalDbm, 'detected'),
};

/** These do not exist for every profile that has power, so each has a mask of its own. */
const OWN_MASKS: Partial<Record<StatisticName, string>> = {
  coherenceBandwidthMhz: 'hasCoherenceBandwidth',
  kFactorDb: 'hasKFactor',
  decayConstantNs: 'hasDecayConstant',
};

function statisticLabels(name: StatisticName): [string, Label][] {
  const { unit, help } = STATISTICS[name];
  const read = (row: Row) => row.link?.stats[name];
  const mask = OWN_MASKS[name];
  const labels: [string, Label][] = [[name, real(unit, help, read, mask ?? 'received')]];
  if (mask) labels.push([mask, flag(`Whether ${name} exists.`, (row) => typeof read(row) === 'number')]);
  return labels;
}

function settingLabel(name: SettingName, example: unknown): Label {
  const { unit, help } = SETTINGS[name];
  if (typeof example === 'number') return real(unit ?? '', help, (row) => row.settings[name]);
  return { type: 'str', help, read: (row) => String(row.settings[name] ?? '') };
}

/** The arrays that go beside a dataset's taps, by name. */
export function labelsOf({ plan, variants, taps }: Dataset): Record<string, Label> {
  const labels = { ...PLACE, ...Object.fromEntries(STATISTIC_NAMES.flatMap(statisticLabels)) };
  if (variants.every(({ model }) => model === 'physical')) {
    labels.pathGainDb = real('dB', 'totalPower in dB.', (row) => row.link?.pathGainDb, 'received');
    labels.pathGainErrorDb = real(
      'dB',
      'Its standard error.',
      (row) => row.link?.pathGainErrorDb,
      'received',
    );
    labels.noiseDb = real(
      'dB',
      "The sampling noise in the profile's bins.",
      (row) => row.link?.noiseDb,
      'received',
    );
  }
  if (variants[0].channel !== undefined) {
    const place = ({ link }: Row) => link?.cir?.firstPathIndex && link.cir.firstPathIndex - taps.first;
    Object.assign(labels, RANGING);
    labels.firstPathIndex = real('', 'Where in taps the chip puts the first path.', place, 'detected');
  }
  for (const [name, values] of Object.entries(plan.vary))
    labels[name] = settingLabel(name as SettingName, values[0]);
  return labels;
}
