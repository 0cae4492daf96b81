import { InputError } from '../core/errors.ts';
import { quoted } from '../core/messages.ts';
import { suggestion } from '../core/suggest.ts';
import { stretched, thicknessOf } from './layers.ts';
import { checkLimit, LIMITS } from './limits.ts';
import { isPreset, PRESET_NAMES, resolveMaterial } from './materials.ts';
import type { MaterialEntry } from './schema.ts';
import type { Material } from './types.ts';

const MOST_STACKS = 48;

/** The materials that a scene may name, and the list of those that its surfaces use. */
export class Palette {
  readonly used: Material[] = [];
  /** The keys of the scene's `materials`. */
  readonly own: string[];
  private readonly indices = new Map<string, number>();
  private readonly stacks = new Map<string, number>();
  private readonly entries: Map<string, MaterialEntry>;

  constructor(entries: Record<string, MaterialEntry> = {}) {
    this.entries = new Map(Object.entries(entries));
    this.own = Object.keys(entries);
  }

  check(name: string, place: () => string): void {
    if (this.entries.has(name) || isPreset(name)) return;
    const hint =
      suggestion(name, [...this.own, ...PRESET_NAMES]) || ` The presets are ${PRESET_NAMES.join(', ')}.`;
    throw new InputError(place(), `${quoted(name)} is neither a preset nor a key of "materials".${hint}`);
  }

  /** A material's index in `used`. */
  use(name: string, place: () => string): number {
    let index = this.indices.get(name);
    if (index === undefined) {
      this.check(name, place);
      index = this.used.length;
      if (index >= LIMITS.materials) checkLimit(index + 1, LIMITS.materials, 'materials in use', place());
      this.used.push(resolveMaterial(name, this.entries.get(name)));
      this.indices.set(name, index);
    }
    return index;
  }

  /** The index of a material of these plies in order. Past `MOST_STACKS`, the thickest ply's stands for them. */
  stack(plies: { material: number; thickness: number }[]): number {
    if (plies.length === 1) return plies[0].material;
    const rounded = plies.map(({ material, thickness }) => ({
      ...this.used[material],
      thickness: Math.max(0.001, Number(thickness.toFixed(3))),
    }));
    const name = rounded.map((ply) => `${ply.name} ${ply.thickness}`).join(' + ');
    const main = plies.reduce((a, b) => (b.thickness > a.thickness ? b : a)).material;
    if (!this.stacks.has(name) && this.stacks.size < MOST_STACKS && this.used.length < LIMITS.materials / 2) {
      const layers = rounded.flatMap(({ thickness, permittivity, conductivity, ...ply }) =>
        ply.layers ? stretched(ply.layers, thickness) : { thickness, permittivity, conductivity },
      );
      this.stacks.set(
        name,
        this.used.push({ ...this.used[main], name, layers, thickness: thicknessOf(layers) }) - 1,
      );
    }
    return this.stacks.get(name) ?? main;
  }

  /** Takes in a material that a mesh file defines. Returns its name, numbered if that was taken. */
  adopt(name: string, entry: MaterialEntry): string {
    for (let i = 1; ; i++) {
      const candidate = i === 1 ? name : `${name}_${i}`;
      if (!this.entries.has(candidate) && !isPreset(candidate)) this.entries.set(candidate, entry);
      if (JSON.stringify(this.entries.get(candidate)) === JSON.stringify(entry)) return candidate;
    }
  }
}
