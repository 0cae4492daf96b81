import type { SceneFile } from '../../scene/schema.ts';
import { checkSettings } from '../../settings/check.ts';
import type { Picture, Work } from './work.ts';

type Fields = Record<string, unknown>;

export const isRecord = (value: unknown): value is Fields => typeof value === 'object' && value !== null;

const numbers = (value: unknown, length: number) =>
  Array.isArray(value) && value.length === length && value.every(Number.isFinite);

const listOf = (value: unknown, test: (item: Fields) => boolean) =>
  Array.isArray(value) && value.length > 0 && value.every((item) => isRecord(item) && test(item));

function hasShape(object: Fields): boolean {
  const { type, min, max, from, to, bottom, top, vertices, file } = object;
  if (type === 'box') return numbers(min, 3) && numbers(max, 3);
  if (type === 'wall') return numbers(from, 2) && numbers(to, 2) && numbers([bottom, top], 2);
  if (type === 'polygon') return listOf(vertices, (vertex) => numbers(vertex, 3));
  if (type === 'person') return numbers(object.position, 2);
  if (type === 'clutter') {
    if (!object.outline) return numbers(min, 3) && numbers(max, 3);
    return listOf(object.outline, (corner) => numbers(corner, 2)) && numbers([bottom, top], 2);
  }
  return type === 'mesh' && typeof file === 'string';
}

/**
 * Whether the editor can show a scene. This is less than being fit to run: work that was left with a fault,
 * such as two antennas in one place, has to open again so that it can be mended.
 */
export function isDrawable(scene: unknown): scene is SceneFile {
  if (!isRecord(scene) || !Array.isArray(scene.objects)) return false;
  try {
    checkSettings(scene.settings);
  } catch {
    return false;
  }
  return (
    typeof (scene.name ?? '') === 'string' &&
    Object.values(scene.materials ?? {}).every(isRecord) &&
    scene.objects.every((object) => isRecord(object) && hasShape(object)) &&
    [scene.transmitters, scene.receivers].every((list) =>
      listOf(list, ({ position }) => numbers(position, 3)),
    )
  );
}

export const isPicture = (value: unknown): value is Picture =>
  isRecord(value) &&
  value.image instanceof Blob &&
  numbers(value.origin, 2) &&
  numbers(value.size, 2) &&
  (value.crop === undefined || numbers(value.crop, 4));

type Extras = Omit<Work, 'id' | 'scene' | 'files' | 'example'>;

const hasTexts = (value: unknown, ...names: string[]) =>
  isRecord(value) && names.every((name) => typeof value[name] === 'string');

/** The sound ones of a work's optional parts, from a record that was stored or sent. */
export function extrasOf({ picture, track, draft, mark }: Fields): Extras {
  return {
    ...(isPicture(picture) && { picture }),
    ...(listOf(track, (point) => numbers(point, 2)) && { track: track as Work['track'] }),
    ...(hasTexts(draft, 'text', 'base') && { draft: draft as Work['draft'] }),
    ...(hasTexts(mark, 'text') && { mark: mark as Work['mark'] }),
  };
}
