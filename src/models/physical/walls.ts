// Materials as the kernels take them.
import { packRecords } from '../../backends/records.ts';
import { LIGHT_M_PER_NS } from '../../math/constants.ts';
import { stretched } from '../../scene/layers.ts';
import type { Geometry } from '../../scene/packed/index.ts';
import type { Layer as Slab, Material, PowerLaw } from '../../scene/types.ts';
import { BLOCKING, Layer, OPAQUE, Wall } from './layouts.ts';

/** 2π·ε0, in siemens a metre for each GHz. */
const TWO_PI_EPSILON0 = 2 * Math.PI * 8.8541878128e-3;
/** A better conductor than this acts just the same, and would overflow single precision. */
const MOST_LOSS = 1e12;
/** A wall that takes this many nepers at the least passes nothing that is listed: 200 dB is 23. */
const OPAQUE_NEPERS = 26;
/** 20 dB. */
const BLOCKING_NEPERS = 2.3;

/** A wall's slabs, in order. */
export interface Stack {
  material: Material;
  slabs: Slab[];
  /** A solid's, or 0. */
  depth: number;
}

const valueAt = ({ factor, exponent }: PowerLaw, frequencyGhz: number) =>
  exponent === 0 ? factor : factor * frequencyGhz ** exponent;

/** At one frequency: η = permittivity - j·loss, and the thickness in wavelengths. */
const slabAt = ({ permittivity, conductivity, thickness }: Slab, frequencyGhz: number) => ({
  permittivity: valueAt(permittivity, frequencyGhz),
  loss: Math.min(MOST_LOSS, valueAt(conductivity, frequencyGhz) / (TWO_PI_EPSILON0 * frequencyGhz)),
  thickness: (thickness * frequencyGhz) / LIGHT_M_PER_NS,
});

export function stacksOf({ walls }: Geometry, materials: Material[]): Stack[] {
  return walls.map(({ material: index, depth }) => {
    const material = materials[index];
    const { layers, permittivity, conductivity, thickness } = material;
    if (layers) return { material, depth, slabs: depth ? stretched(layers, depth) : layers };
    return { material, depth, slabs: [{ permittivity, conductivity, thickness: depth || thickness }] };
  });
}

const sumOver = ({ slabs }: Stack, of: (slab: Slab) => number) =>
  slabs.reduce((sum, slab) => sum + of(slab), 0);

/** What a wave loses inside a wall, head on. */
const nepersOf = (stack: Stack, frequencyGhz: number): number =>
  sumOver(stack, (slab) => {
    const { permittivity, loss, thickness } = slabAt(slab, frequencyGhz);
    return 2 * Math.PI * thickness * Math.sqrt((Math.hypot(permittivity, loss) - permittivity) / 2);
  });

/** The length of air that takes as long to cross. */
const opticalOf = (stack: Stack, frequencyGhz: number): number =>
  sumOver(stack, ({ thickness, permittivity }) => thickness * Math.sqrt(valueAt(permittivity, frequencyGhz)));

/** At `lowGhz` and above. */
export function opacityOf(stack: Stack, lowGhz: number): number {
  const nepers = nepersOf(stack, lowGhz);
  // A path may take a solid's face at the depth of another, so only what stops it within a centimetre is opaque.
  const least = stack.depth ? nepers * Math.min(1, 0.01 / stack.depth) : nepers;
  return least > OPAQUE_NEPERS ? OPAQUE : nepers > BLOCKING_NEPERS ? BLOCKING : 0;
}

export function wallRecords(stacks: Stack[], lowGhz: number, centreGhz: number): Uint8Array {
  let layers = 0;
  const records = stacks.map((stack) => {
    const { scattering, depolarization, backscatter } = stack.material;
    const thickness = sumOver(stack, (slab) => slab.thickness);
    const layerCount = stack.slabs.length;
    return {
      firstLayer: (layers += layerCount) - layerCount,
      layerCount,
      thickness,
      permittivity: thickness > 0 ? (opticalOf(stack, centreGhz) / thickness) ** 2 : 1,
      scattered: scattering ** 2,
      depolarization,
      backscatter,
      opacity: opacityOf(stack, lowGhz),
    };
  });
  return packRecords(Wall, records);
}

/** Every wall's slabs, for each block of four frequencies. */
export function layerRecords(stacks: Stack[], blocks: number[][]): Uint8Array {
  const slabs = stacks.flatMap((stack) => stack.slabs);
  const records = blocks.flatMap((frequencies) =>
    slabs.map((slab) => {
      const lanes = frequencies.map((frequencyGhz) => slabAt(slab, frequencyGhz));
      return {
        permittivity: lanes.map((lane) => lane.permittivity),
        loss: lanes.map((lane) => lane.loss),
        thickness: lanes.map((lane) => lane.thickness),
      };
    }),
  );
  return packRecords(Layer, records);
}

/**
 * How fast any wall's R and T ripple across a band, as a delay in ns: that of an echo inside it, times the fourth
 * root of the echo's size, which is how the error of a cubic grows.
 */
export function rippleNs(stacks: Stack[], lowGhz: number): number {
  return stacks.reduce((most, stack) => {
    const roundTripNs = (2 * opticalOf(stack, lowGhz)) / LIGHT_M_PER_NS;
    // A stack's first slabs echo even when a later one stops the wave.
    const lost = stack.slabs.length > 1 ? 1 : Math.exp(-2 * nepersOf(stack, lowGhz));
    const delays = [1, 2, 3, 4, 6].map((trips) => trips * roundTripNs * (0.4 * lost) ** (trips / 4));
    return Math.max(most, ...delays);
  }, 0);
}

/** One warning, naming the presets whose figures do not cover a band, or nothing. */
export function validityWarning(materials: Material[], lowGhz: number, highGhz: number): string | undefined {
  const outside = materials.flatMap(({ validity: range }) =>
    range && (lowGhz < range.lowGhz || highGhz > range.highGhz)
      ? [`${range.preset} (${range.lowGhz} to ${range.highGhz} GHz)`]
      : [],
  );
  if (outside.length === 0) return undefined;
  const [low, high] = [lowGhz, highGhz].map((frequency) => Number(frequency.toPrecision(3)));
  const used = low === high ? `The frequency, ${low} GHz, is` : `The band, ${low} to ${high} GHz, reaches`;
  return `${used} outside the range of ${[...new Set(outside)].join(', ')}. The material's laws are extrapolated.`;
}
