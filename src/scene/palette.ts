import { InputError } from '../errors.ts';
import { quoted } from '../io/text.ts';
import { suggestion } from '../suggest.ts';
import { checkLimit, LIMITS } from './limits.ts';
import { isPreset, PRESET_NAMES, resolveMaterial } from './materials.ts';
import type { MaterialEntry } from './schema.ts';
import type { Material } from './types.ts';

/** The materials that a scene may name, and the list of those that its surfaces use. */
export class Palette {
  readonly used: Material[] = [];
  private readonly indices = new Map<string, number>();
  private readonly entries: Map<string, MaterialEntry>;

  constructor(entries: Record<string, MaterialEntry> = {}) {
    this.entries = new Map(Object.entries(entries));
  }

  /** The scene's own names, then the presets. */
  get names(): string[] {
    return [...new Set([...this.entries.keys(), ...PRESET_NAMES])];
  }

  /** Whether the scene has an entry of this name. */
  defines(name: string): boolean {
    return this.entries.has(name);
  }

  check(name: string, place: () => string): void {
    if (this.entries.has(name) || isPreset(name)) return;
    const hint = suggestion(name, this.names) || ` The presets are ${PRESET_NAMES.join(', ')}.`;
    throw new InputError(place(), `${quoted(name)} is neither a preset nor a key of "materials".${hint}`);
  }

  /** A material's index in `used`. `entry` defines one that comes from a mesh file rather than the scene. */
  use(name: string, place: () => string, entry = this.entries.get(name)): number {
    let index = this.indices.get(name);
    if (index === undefined) {
      if (!entry) this.check(name, place);
      index = this.used.length;
      if (index >= LIMITS.materials) checkLimit(index + 1, LIMITS.materials, 'materials in use', place());
      this.used.push(resolveMaterial(name, entry));
      this.indices.set(name, index);
    }
    return index;
  }
}
