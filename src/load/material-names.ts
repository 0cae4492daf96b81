import type { Label } from '../io/mesh/mesh.ts';
import { guessMaterial, guessSubstance } from '../scene/material-words.ts';
import { DEFAULT_MATERIAL, PRESET_NAMES } from '../scene/materials.ts';
import { nameMatcher } from '../scene/names.ts';
import type { Palette } from '../scene/palette.ts';
import type { MeshObject } from '../scene/schema.ts';

/** How a name in a mesh file came by its material. */
export type MappingRule = 'mapped' | 'same name' | 'defined in the file' | 'guessed' | 'given' | 'default';

export interface Choice {
  name: string;
  material: string;
  rule: MappingRule;
}

/** What exporters write when a face has no material. */
export const isPlaceholder = (name: string): boolean =>
  /^(|0|none|\(null\)|default_?(material)?|material)$/i.test(name);

/** `mat-itu_Ceiling Board.001` is `ceiling_board`. */
const simplified = (name: string) =>
  name
    .toLowerCase()
    .replace(/\.\d+$/, '')
    .replace(/[^\p{L}\d]+/gu, '_')
    .replace(/^(mat_)?(itu_)?/, '');

/** Gives the scene's material for each label of a mesh, with the name and the rule that decided it. */
export function materialChooser(object: MeshObject, palette: Palette) {
  const mapped = Object.entries(object.materials ?? {});
  for (const slab of ['floor', 'ceiling'] as const) {
    if (typeof object[slab] === 'string') mapped.push([slab, object[slab]]);
  }
  const mapping = new Map([...mapped.map(([name, to]) => [name.toLowerCase(), to] as const), ...mapped]);
  const patterns = mapped
    .filter(([key]) => key.includes('*'))
    .map(([key, material]) => ({ matches: nameMatcher([key]), material }));
  const own = new Map(
    palette.own.flatMap((name) => [
      [simplified(name), name],
      [name, name],
    ]),
  );

  return ({ name, parts, entry, usual }: Label): Choice => {
    for (const key of [...parts, name]) {
      const material = mapping.get(key) ?? mapping.get(key.toLowerCase());
      if (material !== undefined) return { name: key, material, rule: 'mapped' };
    }
    const shown = isPlaceholder(name) ? (parts[0] ?? name) : name;
    const pattern = patterns.find(({ matches }) => [...parts, name].some(matches));
    if (pattern) return { name: shown, material: pattern.material, rule: 'mapped' };
    for (const key of isPlaceholder(name) ? [name, ...parts] : [name]) {
      const simple = simplified(key);
      const material =
        own.get(key) ??
        own.get(simple) ??
        (entry ? undefined : PRESET_NAMES.find((preset) => preset === simple));
      if (material !== undefined) return { name: key, material, rule: 'same name' };
    }
    if (entry) return { name, material: palette.adopt(name, entry), rule: 'defined in the file' };
    if (usual && usual !== DEFAULT_MATERIAL) return { name: shown, material: usual, rule: 'guessed' };
    if (object.material !== undefined) return { name: shown, material: object.material, rule: 'given' };
    const guess = usual ? guessSubstance : guessMaterial;
    const material = guess(name, ...parts);
    if (!material) return { name: shown, material: DEFAULT_MATERIAL, rule: 'default' };
    return {
      name: [name, ...parts].find((key) => guess(key) === material) ?? shown,
      material,
      rule: 'guessed',
    };
  };
}
