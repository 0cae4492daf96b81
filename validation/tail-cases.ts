// The tail's reference cases. The tests run them on the CPU, and tail.ts holds WebGPU to the CPU in each.
import { sum } from '../src/measure/numeric.ts';
import { EXAMPLES } from '../src/scene/examples.ts';
import { LIGHT_M_PER_NS } from '../src/math/constants.ts';
import type { LinkResult } from '../src/result/link.ts';
import type { SceneFile, SceneObject } from '../src/scene/schema.ts';
import type { Settings } from '../src/settings/index.ts';
import { simulate } from '../src/run/simulate.ts';

/** A measured figure, the reference's, and how far apart they may be. */
export interface Comparison {
  name: string;
  value: number;
  expected: number;
  tolerance: number;
}

/** `overrides` win over a case's own settings. */
type Case = (overrides: Partial<Settings>) => Promise<Comparison[]>;

const decibels = (power: number) => 10 * Math.log10(power);

async function linkOf(scene: SceneFile, settings: Partial<Settings>): Promise<LinkResult> {
  return (await simulate(scene, { model: 'physical', diffraction: 'off', pulse: 'none', ...settings }))
    .links[0];
}

/** The power, in dB, between two excess delays of a profile with no pulse. */
export const windowDb = ({ power, stepNs }: LinkResult['pdp'], fromNs: number, toNs: number): number =>
  decibels(sum(power.slice(Math.round(fromNs / stepNs), Math.round(toNs / stepNs))));

/** From, to and power in dB, by a plain tracer like that in tracer/, with 12 million rays. The first is the total. */
export const REFERENCE_WINDOWS = {
  office: [
    [0, 200, -63.92],
    [0, 10, -64.75],
    [10, 30, -72.09],
    [30, 60, -81.79],
    [60, 100, -86.8],
  ],
  flat: [
    [0, 200, -68.4],
    [0, 10, -68.77],
    [10, 30, -79.95],
    [30, 60, -87.88],
    [60, 100, -99.61],
  ],
};

const windows =
  (name: 'office' | 'flat'): Case =>
  async (overrides) => {
    const { pdp } = await linkOf(EXAMPLES[name], { samples: 400_000, ...overrides });
    return REFERENCE_WINDOWS[name].map(([from, to, expected]) => ({
      name: `${from} to ${to} ns, dB`,
      value: windowDb(pdp, from, to),
      expected,
      tolerance: 0.3,
    }));
  };

/** With no loss, the energy fills the room evenly: c·λ²/(4πV) for each nanosecond. */
const metalRoom =
  (scattering: number, contents: SceneObject[] = [], volume = 72): Case =>
  async (overrides) => {
    const scene: SceneFile = {
      materials: { metal: { scattering } },
      objects: [{ type: 'box', min: [0, 0, 0], max: [6, 4, 3], material: 'metal' }, ...contents],
      transmitters: [{ name: 'tx', position: [1.1, 1.3, 0.9] }],
      receivers: [{ name: 'rx', position: [4.3, 2.6, 1.7], polarization: 'both' }],
    };
    // Clutter slows the mixing, so its level is taken later.
    const [from, to] = contents.length > 0 ? [160, 240] : [60, 120];
    const more =
      contents.length > 0 ? ({ samples: 100_000, diffraction: 'on' } as const) : { samples: 40_000 };
    const { pdp } = await linkOf(scene, { maxDelayNs: to, ...more, ...overrides });
    const expected = decibels((LIGHT_M_PER_NS * (LIGHT_M_PER_NS / 6.4896) ** 2) / (4 * Math.PI * volume));
    return [
      {
        name: `level from ${from} to ${to} ns, dB`,
        value: windowDb(pdp, from, to) - decibels(to - from),
        expected,
        tolerance: 0.2,
      },
    ];
  };

/** The diffuse power of a small metal plate seen at 45° from both sides: (λS/(4πr²))²/(2π). */
const plate =
  (rangeM: number, expected: number): Case =>
  async (overrides) => {
    const side = rangeM / Math.SQRT2;
    const scene: SceneFile = {
      materials: { metal: { scattering: 0.7 } },
      objects: [
        {
          type: 'polygon',
          vertices: [
            [-0.5, -0.5, 0],
            [0.5, -0.5, 0],
            [0.5, 0.5, 0],
            [-0.5, 0.5, 0],
          ],
          material: 'metal',
        },
      ],
      transmitters: [{ name: 'tx', position: [-side, 0, side] }],
      receivers: [{ name: 'rx', position: [side, 0, side], polarization: 'both' }],
    };
    const { shares, stats, pdp } = await linkOf(scene, {
      samples: 2_000_000,
      frequencyGhz: 3.5,
      maxOrder: 1,
      binNs: 100,
      ...overrides,
    });
    const power = (shares?.tail ?? 0) * (stats.totalPower ?? 0);
    // The formula is for a point; a plate of 1 m at 5 m differs from it by 0.03 dB.
    const tolerance = 0.03 + (3 * 4.343 * (pdp.standardError?.[0] ?? 0)) / power;
    return [{ name: 'diffuse power, dB', value: decibels(power), expected, tolerance }];
  };

const LOSSLESS: SceneObject = {
  type: 'clutter',
  min: [1.5, 0, 0],
  max: [3.5, 3, 2],
  meanFreePathM: 0.8,
  albedo: 1,
  forwardness: 0.6,
};
const CABINET: SceneObject = { type: 'box', min: [0, 2.5, 0], max: [1.5, 4, 2], material: 'metal' };

export const ENDLESS_MEDIUM: SceneFile = {
  objects: [
    {
      type: 'clutter',
      min: [-99, -99, -99],
      max: [99, 99, 99],
      meanFreePathM: 2,
      albedo: 0.9,
      forwardness: 0,
    },
  ],
  transmitters: [{ position: [0, 0, 0] }],
  receivers: [{ position: [4, 0, 0], polarization: 'both' }],
};
/** Its scattered power from 0 to 10, 30, 60 and 100 ns, by Paasschens's solution of the transport equation. */
export const ENDLESS_DB = [-62.7, -63.1, -65.8, -69.5];

const endlessMedium: Case = async (overrides) => {
  const { pdp, paths } = await linkOf(ENDLESS_MEDIUM, {
    samples: 400_000,
    maxDelayNs: 100,
    diffraction: 'on',
    ...overrides,
  });
  const direct = sum(paths[0].amplitude.map((part) => part * part));
  pdp.power[0] -= direct;
  const tail = [
    [0, 10],
    [10, 30],
    [30, 60],
    [60, 100],
  ].map(([from, to], i) => ({
    name: `${from} to ${to} ns, dB`,
    value: windowDb(pdp, from, to),
    expected: ENDLESS_DB[i],
    tolerance: 0.2,
  }));
  return [{ name: 'straight path, dB', value: decibels(direct), expected: -69.42, tolerance: 0.02 }, ...tail];
};

/** The spread of the bins over 100 seeds, over the standard error that the runs report. */
const errorBars: Case = async (overrides) => {
  const runs: LinkResult['pdp'][] = [];
  for (let seed = 1; seed <= 100; seed++)
    runs.push((await linkOf(EXAMPLES.office, { seed, samples: 6000, ...overrides })).pdp);
  const mean = (of: (pdp: LinkResult['pdp']) => number) => sum(runs.map(of)) / runs.length;
  const means = runs[0].power.map((_, bin) => mean(({ power }) => power[bin]));
  const ratios = means.flatMap((level, bin) => {
    if (level < 1e-4 * Math.max(...means)) return [];
    const variance = (mean(({ power }) => (power[bin] - level) ** 2) * 100) / 99;
    return [Math.sqrt(variance / mean(({ standardError = [] }) => standardError[bin] ** 2))];
  });
  const share = ratios.filter((ratio) => Math.abs(ratio - 1) <= 0.25).length / ratios.length;
  return [
    {
      name: 'mean ratio of spread to error',
      value: sum(ratios) / ratios.length,
      expected: 1,
      tolerance: 0.25,
    },
    { name: 'share of bins within 25%', value: share, expected: 1, tolerance: 0.1 },
  ];
};

export const TAIL_CASES: Record<string, Case> = {
  'the office': windows('office'),
  'the flat': windows('flat'),
  ...Object.fromEntries([0, 0.3, 0.7, 1].map((s) => [`a closed metal room at S = ${s}`, metalRoom(s)])),
  'the metal room with lossless clutter': metalRoom(0.3, [LOSSLESS]),
  'the metal room with clutter and a cabinet': metalRoom(0.3, [LOSSLESS, CABINET], 72 - 4.5),
  'an endless medium': endlessMedium,
  'a plate at 5 m': plate(5, -82.37),
  'a plate at 10 m': plate(10, -94.41),
  'error bars': errorBars,
};
