import type { Label } from '../io/mesh/mesh.ts';
import { DEFAULT_MATERIAL, PRESET_NAMES, type PresetName } from '../scene/materials.ts';
import type { Palette } from '../scene/palette.ts';
import type { MeshObject } from '../scene/schema.ts';

/** How a name in a mesh file came by its material. */
export type MappingRule = 'mapped' | 'same name' | 'defined in the file' | 'guessed' | 'given' | 'default';

/** Words that give away a material, other than the presets' own names. */
const SYNONYMS: [RegExp, PresetName][] = [
  [/_(steel|iron|alumini?um|copper|brass|chrome)_/, 'metal'],
  [/_(gypsum|drywall|sheetrock|plaster)_/, 'plasterboard'],
  [/_(glaz|glazing|windows?)_/, 'glass'],
  [/_(timber|wooden|oak|pine|parquet|floorboard|doors?)_/, 'wood'],
  [/_(bricks|brickwork|masonry)_/, 'brick'],
  [/_(cement|screed)_/, 'concrete'],
];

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

function guess(name: string): PresetName | undefined {
  const words = `_${simplified(name.replace(/([a-z])([A-Z])/g, '$1_$2')).replace(/\d+/g, '_')}_`;
  return (
    PRESET_NAMES.toSorted((a, b) => b.length - a.length).find(
      (preset) => preset !== 'air' && words.includes(`_${preset}_`),
    ) ?? SYNONYMS.find(([word]) => word.test(words))?.[1]
  );
}

/** Gives the scene's material for each label of a mesh, with the name and the rule that decided it. */
export function materialChooser(object: MeshObject, palette: Palette) {
  const mapped = Object.entries(object.materials ?? {});
  for (const slab of ['floor', 'ceiling'] as const) {
    if (typeof object[slab] === 'string') mapped.push([slab, object[slab]]);
  }
  const mapping = new Map([...mapped.map(([name, to]) => [name.toLowerCase(), to] as const), ...mapped]);
  const own = new Map(
    palette.own.flatMap((name) => [
      [simplified(name), name],
      [name, name],
    ]),
  );

  return ({ name, parts, entry, usual }: Label): { name: string; material: string; rule: MappingRule } => {
    for (const key of [...parts, name]) {
      const material = mapping.get(key) ?? mapping.get(key.toLowerCase());
      if (material !== undefined) return { name: key, material, rule: 'mapped' };
    }
    for (const key of isPlaceholder(name) ? [name, ...parts] : [name]) {
      const simple = simplified(key);
      const material =
        own.get(key) ??
        own.get(simple) ??
        (entry ? undefined : PRESET_NAMES.find((preset) => preset === simple));
      if (material !== undefined) return { name: key, material, rule: 'same name' };
    }
    if (entry) return { name, material: palette.adopt(name, entry), rule: 'defined in the file' };
    const shown = isPlaceholder(name) ? (parts[0] ?? name) : name;
    if (usual && usual !== DEFAULT_MATERIAL) return { name: shown, material: usual, rule: 'guessed' };
    if (object.material !== undefined) return { name: shown, material: object.material, rule: 'given' };
    const guessed = guess(name);
    return { name: shown, material: guessed ?? DEFAULT_MATERIAL, rule: guessed ? 'guessed' : 'default' };
  };
}
