import { InputError } from '../core/errors.ts';
import { quoted } from '../core/messages.ts';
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
  exclude: 'exclude',
  walls: 'walls',
  solids: 'solids',
  sheets: 'sheets',
  storey: 'storey',
  roles: 'role',
  doors: 'doors',
  page: 'page',
  crop: 'crop',
  origin: 'origin',
  wallStyle: 'wallStyle',
};

/** Text that is no number stays text, for the scene's own check to refuse. */
const numberIn = (text?: string) => (text?.trim() && Number.isFinite(Number(text)) ? Number(text) : text);
const materialOrNone = (text?: string | true) => text !== 'none' && text;

/** A record from texts such as `name=value`, if there are any. */
function pairsIn(texts: string[]): Record<string, string> | undefined {
  const pairs = texts.flatMap((text) => {
    const split = text.lastIndexOf('=');
    return split < 0 ? [] : [[text.slice(0, split), text.slice(split + 1)]];
  });
  return pairs.length > 0 ? Object.fromEntries(pairs) : undefined;
}

/** The fields of the `mesh` object that the flags describe. They are checked when the scene is loaded. */
export function meshOptions(flags: SceneFlags) {
  const { material = [], role = [] } = flags;
  const bare = role.find((text) => !text.includes('='));
  if (bare !== undefined)
    throw new InputError('--role', `must be a name and a role, such as A-PART=wall, not ${quoted(bare)}.`);
  return {
    ...Object.fromEntries(Object.entries(FLAG_OF_FIELD).map(([field, flag]) => [field, flags[flag]])),
    scale: numberIn(flags.scale),
    material: material.findLast((text) => !text.includes('=')),
    materials: pairsIn(material),
    height: numberIn(flags.wallHeight),
    floor: materialOrNone(flags.floor),
    ceiling: materialOrNone(flags.ceiling),
    storey: /^\d+$/.test(flags.storey ?? '') ? Number(flags.storey) : flags.storey,
    roles: pairsIn(role),
    page: numberIn(flags.page),
    crop: flags.crop?.split(',').map(numberIn),
    origin: flags.origin?.split(',').map(numberIn),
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
