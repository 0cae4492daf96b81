import { InputError } from '../core/errors.ts';
import type { MeshSceneOptions } from '../load/mesh-scene.ts';
import { flagOf } from '../settings/index.ts';
import type { SceneFlags } from './scene-flags.ts';

/** The flag that stands for each field of a `mesh` object. */
const FLAG_OF_FIELD: Record<string, keyof SceneFlags> = {
  unit: 'unit',
  scale: 'scale',
  up: 'up',
  material: 'material',
  materials: 'material',
  height: 'wallHeight',
  layers: 'layer',
  floor: 'floor',
  ceiling: 'ceiling',
};

/** Text that is no number stays text, for the scene's own check to refuse. */
const numberIn = (text?: string) => (text?.trim() && Number.isFinite(Number(text)) ? Number(text) : text);
const materialOrNone = (text?: string) => text !== 'none' && text;

/** The fields of the `mesh` object that the flags describe. They are checked when the scene is loaded. */
export function meshOptions({
  unit,
  scale,
  up,
  material = [],
  wallHeight,
  layer,
  floor,
  ceiling,
}: SceneFlags) {
  const pairs = material.flatMap((text) => {
    const split = text.lastIndexOf('=');
    return split < 0 ? [] : [[text.slice(0, split), text.slice(split + 1)]];
  });
  return {
    unit,
    scale: numberIn(scale),
    up,
    material: material.findLast((text) => !text.includes('=')),
    materials: pairs.length > 0 ? Object.fromEntries(pairs) : undefined,
    height: numberIn(wallHeight),
    layers: layer,
    floor: materialOrNone(floor),
    ceiling: materialOrNone(ceiling),
  } as MeshSceneOptions;
}

export function refuseMeshFlags(flags: SceneFlags): void {
  const given = Object.entries(FLAG_OF_FIELD).find(([, flag]) => flags[flag] !== undefined);
  if (!given) return;
  const reason = `is for a mesh that stands in for the scene. In a scene file, give "${given[0]}" in the object.`;
  throw new InputError(flagOf(given[1]), reason);
}

/** The flag behind a place in a scene, such as `objects[0].unit`. Empty for the mesh's own name. */
export function flagForPlace(place: string, flags: SceneFlags, isMesh: boolean): string | undefined {
  if (place.startsWith('transmitters')) return flags.tx && '--tx';
  if (place.startsWith('receivers')) return flags.rx && '--rx';
  const field = isMesh ? /^objects\[0\]\.(\w+)/.exec(place)?.[1] : undefined;
  if (field === 'file') return '';
  return field && flagOf(FLAG_OF_FIELD[field]);
}
