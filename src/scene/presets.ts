import type { Layer, PowerLaw } from './types.ts';

/** What a material starts from. The two laws of a stack are those of its main solid. */
export interface Preset {
  permittivity: PowerLaw;
  conductivity: PowerLaw;
  lowGhz: number;
  highGhz: number;
  thickness: number;
  scattering: number;
  backscatter?: number;
  layers?: Layer[];
}

/** ITU-R P.2040 gives permittivity as a·f^b and conductivity as c·f^d, with f in GHz, up to `highGhz`. */
const itu = (
  a: number,
  b: number,
  c: number,
  d: number,
  highGhz: number,
  thickness: number,
  scattering: number,
): Preset => ({
  permittivity: { factor: a, exponent: b },
  conductivity: { factor: c, exponent: d },
  lowGhz: 1,
  highGhz,
  thickness,
  scattering,
});

/** The last two numbers, a usual thickness in metres and a scattering coefficient, are our assumptions. */
const SUBSTANCES = {
  concrete: itu(5.24, 0, 0.0462, 0.7822, 100, 0.2, 0.4),
  brick: itu(3.91, 0, 0.0238, 0.16, 40, 0.12, 0.4),
  plasterboard: itu(2.73, 0, 0.0085, 0.9395, 100, 0.025, 0.3),
  wood: itu(1.99, 0, 0.0047, 1.0718, 100, 0.04, 0.4),
  glass: itu(6.31, 0, 0.0036, 1.3394, 100, 0.006, 0.1),
  ceiling_board: itu(1.48, 0, 0.0011, 1.075, 100, 0.015, 0.3),
  chipboard: itu(2.58, 0, 0.0217, 0.78, 100, 0.018, 0.3),
  plywood: itu(2.71, 0, 0.33, 0, 40, 0.018, 0.3),
  marble: itu(7.074, 0, 0.0055, 0.9262, 60, 0.03, 0.1),
  metal: itu(1, 0, 1e7, 0, 100, 0.002, 0.3),
  very_dry_ground: itu(3, 0, 0.00015, 2.52, 10, 10, 0.5),
  medium_dry_ground: itu(15, -0.1, 0.035, 1.63, 10, 10, 0.5),
  wet_ground: itu(30, -0.4, 0.15, 1.3, 10, 10, 0.5),
  air: { ...itu(1, 0, 0, 0, 1000, 0.1, 0), lowGhz: 0 },
};

const { concrete, plasterboard, wood, glass, ceiling_board: tile, metal, air } = SUBSTANCES;

const slab = ({ permittivity, conductivity }: Preset, thickness: number): Layer => ({
  thickness,
  permittivity,
  conductivity,
});

/** A conductor far thinner than its skin depth, which acts by its sheet resistance alone. */
const FILM_M = 1e-8;
const film = (ohmsPerSquare: number): Layer => ({
  ...slab(metal, FILM_M),
  conductivity: { factor: 1 / (ohmsPerSquare * FILM_M), exponent: 0 },
});

const stack = (main: Preset, scattering: number, ...layers: Layer[]): Preset => ({
  ...main,
  scattering,
  layers,
  // To the micrometre, so that a film does not show in it.
  thickness: Number(layers.reduce((sum, layer) => sum + layer.thickness, 0).toFixed(6)),
});

/** The substances above in usual trade sizes. docs/materials.md sets each beside a measured loss. */
const CONSTRUCTIONS = {
  // The studs are left out, but for the scattering.
  stud_wall: stack(
    plasterboard,
    0.4,
    slab(plasterboard, 0.0125),
    slab(air, 0.075),
    slab(plasterboard, 0.0125),
  ),
  // The bars send back enough of what enters for the wall to return about half, as the walls of real rooms do.
  reinforced_concrete: { ...concrete, backscatter: 0.35 },
  // A hollow block. Its webs and joints are left out, but for what they scatter.
  concrete_block: {
    ...stack(concrete, 0.5, slab(concrete, 0.035), slab(air, 0.12), slab(concrete, 0.035)),
    backscatter: 0.2,
  },
  double_glazing: stack(glass, 0.1, slab(glass, 0.004), slab(air, 0.016), slab(glass, 0.004)),
  // The coating's resistance gives the 33.7 dB that Shakya et al. measured at 6.75 GHz (arXiv 2405.01362).
  low_emissivity_glass: stack(
    glass,
    0.1,
    slab(glass, 0.004),
    film(3.6),
    slab(air, 0.016),
    slab(glass, 0.004),
  ),
  wooden_door: { ...wood, thickness: 0.045, scattering: 0.3 },
  // Steel passes nothing, but a door leaks round its frame. The sheet's resistance is set to pass -43 dB.
  steel_door: stack(metal, 0.2, slab(air, 0.0225), film(1.35), slab(air, 0.0225)),
  // The resistance of 80 nm of silver.
  mirror: stack(glass, 0.05, slab(glass, 0.004), film(0.2)),
  // Mineral tiles in a metal grid, which does the scattering. The slab above is an object of its own.
  suspended_ceiling: { ...tile, scattering: 0.6 },
} satisfies Record<string, Preset>;

export const PRESETS: Record<keyof typeof SUBSTANCES | keyof typeof CONSTRUCTIONS, Preset> = {
  ...SUBSTANCES,
  ...CONSTRUCTIONS,
};

export type PresetName = keyof typeof PRESETS;
export const PRESET_NAMES = Object.keys(PRESETS) as PresetName[];

export const isPreset = (name: string): name is PresetName => Object.hasOwn(PRESETS, name);
export const isConstruction = (name: string): boolean => Object.hasOwn(CONSTRUCTIONS, name);
