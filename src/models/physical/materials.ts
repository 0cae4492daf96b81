import { LIGHT_M_PER_NS } from '../../math/constants.ts';
import type { Material, PowerLaw } from '../../scene/types.ts';

/** 2π·ε0, in siemens a metre for each GHz. */
const TWO_PI_EPSILON0 = 2 * Math.PI * 8.8541878128e-3;
/** A better conductor than this acts just the same, and would overflow single precision. */
const MOST_LOSS = 1e12;
/** A sheet that takes this many nepers at the least passes nothing that is listed: 200 dB is 23. */
const OPAQUE_NEPERS = 26;

const valueAt = ({ factor, exponent }: PowerLaw, frequencyGhz: number) =>
  exponent === 0 ? factor : factor * frequencyGhz ** exponent;

/** A slab at one frequency: η = permittivity - j·loss, and the thickness in wavelengths. */
function slabAt(
  material: Material,
  frequencyGhz: number,
): [permittivity: number, loss: number, thickness: number] {
  return [
    valueAt(material.permittivity, frequencyGhz),
    Math.min(MOST_LOSS, valueAt(material.conductivity, frequencyGhz) / (TWO_PI_EPSILON0 * frequencyGhz)),
    (material.thickness * frequencyGhz) / LIGHT_M_PER_NS,
  ];
}

/** The `Sheet` records of kernels/physical/job.ts: eight floats a material. */
export function sheetsAt(materials: Material[], frequencyGhz: number): Float32Array {
  const sheets = new Float32Array(8 * materials.length);
  materials.forEach((material, i) => {
    sheets.set([...slabAt(material, frequencyGhz), material.scattering ** 2, material.depolarization], 8 * i);
  });
  return sheets;
}

/** A frequency, and what a path's power at it counts for. */
export interface Tone {
  frequencyGhz: number;
  weight: number;
}

export const blockFloats = (materials: Material[]): number => 4 + 16 * materials.length;

/** The blocks that `pathField` takes, four tones each. Spare places repeat the last tone with no weight. */
export function blocksOf(materials: Material[], tones: Tone[]): Float32Array {
  const floats = blockFloats(materials);
  const blocks = new Float32Array(Math.ceil(tones.length / 4) * floats);
  for (let k = 0; k < (4 * blocks.length) / floats; k++) {
    const { frequencyGhz, weight } = tones[k] ?? { ...tones[tones.length - 1], weight: 0 };
    const at = (k >> 2) * floats + (k & 3);
    blocks[at] = (Math.sqrt(weight) * LIGHT_M_PER_NS) / frequencyGhz;
    materials.forEach((material, i) => {
      slabAt(material, frequencyGhz).forEach((value, row) => (blocks[at + 4 + 16 * i + 4 * row] = value));
      blocks[at + 16 + 16 * i] = Math.sqrt(1 - material.scattering ** 2);
    });
  }
  return blocks;
}

/** A byte a material: 1 where nothing passes at this frequency or any higher, so a path can be dropped early. */
export function opaqueFlags(materials: Material[], lowGhz: number): Uint8Array {
  return Uint8Array.from(materials, (material) => {
    const [permittivity, loss, thickness] = slabAt(material, lowGhz);
    const nepers = 2 * Math.PI * thickness * Math.sqrt((Math.hypot(permittivity, loss) - permittivity) / 2);
    return Number(nepers > OPAQUE_NEPERS);
  });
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
