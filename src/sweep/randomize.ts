// A plan's `randomize`: materials and clutter that differ from channel to channel.
import { InputError } from '../core/errors.ts';
import { type Locate, quoted } from '../core/messages.ts';
import { suggestion } from '../core/suggest.ts';
import { hashText, Random } from '../math/random.ts';
import { mainLayer, stretched } from '../scene/layers.ts';
import type { Clutter, Layer, LoadedScene, Material } from '../scene/types.ts';

const LIMITS = {
  thickness: [0, 1000],
  permittivity: [1, 1e4],
  conductivity: [0, 1e9],
  scattering: [0, 1],
  meanFreePathM: [0.01, 1e6],
  albedo: [0, 1],
  forwardness: [-0.99, 0.99],
  variationDb: [0, 20],
};
const OF_CLUTTER = ['meanFreePathM', 'albedo', 'forwardness', 'variationDb'] as const;
const UNITS: Record<string, string> = {
  thickness: 'm',
  conductivity: 'S/m',
  meanFreePathM: 'm',
  variationDb: 'dB',
};
const FACTOR_LIMITS = [0.001, 1000];
/** Sets these random numbers apart from those of the positions and the channels. */
const RANDOMIZE_STREAM = 0x72616e64;

type Property = keyof typeof LIMITS;
type Interval = [low: number, high: number];

/** By `property` or `material.property`: the interval of the value, or of a factor on the scene's own. */
export type Randomize = Record<string, Interval | { times: Interval }>;

const isOfClutter = (property: string): property is (typeof OF_CLUTTER)[number] =>
  (OF_CLUTTER as readonly string[]).includes(property);

function partsOf(name: string): { material?: string; property: Property } {
  const dot = name.lastIndexOf('.');
  return { material: dot < 0 ? undefined : name.slice(0, dot), property: name.slice(dot + 1) as Property };
}

export function checkRandomize(given: Record<string, unknown>, at: Locate): Randomize {
  for (const [name, value] of Object.entries(given)) {
    const { material, property } = partsOf(name);
    const refusal = (reason: string) => new InputError(at('randomize', name), reason);
    const known = Object.keys(LIMITS);
    if (!known.includes(property)) {
      const hint = suggestion(property, known) || ` These can: ${known.join(', ')}. Settings go in "vary".`;
      throw refusal(`cannot be drawn at random.${hint}`);
    }
    if (material !== undefined && isOfClutter(property))
      throw refusal(`all clutter varies together, so write ${quoted(property)} alone.`);
    const isFactor = value instanceof Object && Object.keys(value).join() === 'times';
    const interval = isFactor ? (value as { times: unknown }).times : value;
    if (!Array.isArray(interval) || interval.length !== 2 || !interval.every(Number.isFinite))
      throw refusal(`must be [low, high] or { "times": [low, high] }, not ${quoted(value)}.`);
    const [least, most] = isFactor ? FACTOR_LIMITS : LIMITS[property];
    if (!(least <= interval[0] && interval[0] <= interval[1] && interval[1] <= most))
      throw refusal(`must run from low to high, within ${least} to ${most}, not ${quoted(interval)}.`);
  }
  return given as Randomize;
}

/** Refuses an entry that has nothing to act on in this scene. */
export function checkRandomizeFits(randomize: Randomize, scene: LoadedScene, at: Locate): void {
  const names = scene.materials.map((material) => material.name);
  for (const name of Object.keys(randomize)) {
    const { material, property } = partsOf(name);
    const refusal = (reason: string) => new InputError(at('randomize', name), reason);
    if (isOfClutter(property) && !scene.clutter) throw refusal('the scene has no clutter.');
    if (material === undefined || names.includes(material)) continue;
    throw refusal(
      `no surface is of ${quoted(material)}.${suggestion(material, names) || ` The scene uses ${names.join(', ')}.`}`,
    );
  }
}

/** One number for each entry: a value, evenly in its interval, or a factor, evenly in its logarithm. */
export function drawValues(randomize: Randomize, seed: number, draw: number): Record<string, number> {
  const values = Object.entries(randomize).map(([name, range]) => {
    const share = new Random(seed, RANDOMIZE_STREAM, hashText(name), draw).uniform();
    const [low, high] = 'times' in range ? range.times : range;
    return [name, 'times' in range ? low * (high / low) ** share : low + share * (high - low)];
  });
  return Object.fromEntries(values);
}

/** The unit and the meaning of an entry's label. */
export function describeDrawn(name: string, range: Randomize[string]): [unit: string, help: string] {
  return 'times' in range
    ? ['', `The factor on the scene's ${name}.`]
    : [UNITS[partsOf(name).property] ?? '', `The ${name} that was drawn.`];
}

function changeMaterial(
  material: Material,
  property: Property,
  isFactor: boolean,
  change: (own: number) => number,
): Material {
  const { layers } = material;
  if (property === 'scattering') return { ...material, scattering: change(material.scattering) };
  if (property === 'thickness') {
    const thickness = change(material.thickness);
    return { ...material, thickness, ...(layers && { layers: stretched(layers, thickness) }) };
  }
  const law = property as 'permittivity' | 'conductivity';
  // A factor keeps the law's dependence on frequency, and a value holds at every frequency, as in a scene file.
  const changed = <Slab extends Layer>(slab: Slab): Slab => ({
    ...slab,
    [law]: { factor: change(slab[law].factor), exponent: isFactor ? slab[law].exponent : 0 },
  });
  const main = layers && mainLayer(layers);
  const isMain = (layer: Layer) => JSON.stringify(layer[law]) === JSON.stringify(main?.[law]);
  return {
    ...changed(material),
    ...(layers && { layers: layers.map((layer) => (isMain(layer) ? changed(layer) : layer)) }),
  };
}

/** The scene with drawn values. Entries for all materials act first, so that one for a named material wins. */
export function withDrawn(
  scene: LoadedScene,
  randomize: Randomize,
  values: Record<string, number>,
): LoadedScene {
  let { materials, clutter } = scene;
  const isNamed = (name: string) => Number(name.includes('.'));
  for (const name of Object.keys(randomize).sort((a, b) => isNamed(a) - isNamed(b))) {
    const { material, property } = partsOf(name);
    const isFactor = 'times' in randomize[name];
    const [least, most] = LIMITS[property];
    const change = (own: number) => Math.max(least, Math.min(most, (isFactor ? own : 1) * values[name]));
    if (isOfClutter(property)) {
      clutter = clutter?.map((own): Clutter => ({ ...own, [property]: change(own[property]) }));
      continue;
    }
    materials = materials.map((own) =>
      material === undefined || own.name === material ? changeMaterial(own, property, isFactor, change) : own,
    );
  }
  return { ...scene, materials, ...(clutter && { clutter }) };
}
