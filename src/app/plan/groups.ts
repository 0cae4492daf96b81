import { isContent } from '../../scene/contents.ts';
import { presetOf } from '../../scene/materials.ts';
import type { SceneFile } from '../../scene/schema.ts';
import type { Item, Role } from '../state/view.ts';
import type { Point } from '../state/work.ts';
import { freshName, moved, shifted, slidesIn, translated, withNewAntenna } from './edits.ts';
import { cornersAround, flat, type Segment } from './geometry.ts';
import { entryOf, materialOf } from './inks.ts';
import { footprint, isSlab, kindsOf, openingsOf } from './shapes.ts';

const ROLES: Role[] = ['transmitters', 'receivers'];

const indicesIn = (items: Item[], list: Item['list']) =>
  new Set(items.filter((item) => item.list === list).map(({ index }) => index));

/** Some objects, and the doors and windows that go with them. */
const withOpenings = ({ objects }: SceneFile, indices: Iterable<number>) =>
  new Set([...indices].flatMap((index) => [index, ...openingsOf(objects, index).keys()]));

export const allItems = (scene: SceneFile): Item[] =>
  [...ROLES, 'objects' as const].flatMap((list) => scene[list].map((_, index) => ({ list, index })));

export const pointsOf = (scene: SceneFile, { list, index }: Item): Point[] =>
  list === 'objects' ? footprint(scene.objects[index]) : [flat(scene[list][index].position)];

/** What lies wholly inside a rectangle, floors and ceilings apart. */
export function itemsWithin(scene: SceneFile, span: Segment): Item[] {
  const [[low, high], kinds] = [cornersAround(span), kindsOf(scene.objects)];
  const isInside = (point: Point) => point.every((value, axis) => value >= low[axis] && value <= high[axis]);
  return allItems(scene).filter((item) => {
    const points = pointsOf(scene, item);
    return (
      points.length > 0 && points.every(isInside) && !(item.list === 'objects' && isSlab(kinds[item.index]))
    );
  });
}

/** Moves several items as one. A door stays in its wall if that is not among them. */
export function movedTogether(scene: SceneFile, items: Item[], by: Point): SceneFile {
  if (items.length === 1) return moved(scene, items[0], by);
  const free = [...indicesIn(items, 'objects')].filter((index) => !slidesIn(scene.objects, index));
  const going = withOpenings(scene, free);
  const [transmitters, receivers] = ROLES.map((role) => {
    const chosen = indicesIn(items, role);
    return scene[role].map((each, i) =>
      chosen.has(i) ? { ...each, position: shifted(each.position, by) } : each,
    );
  });
  const objects = going.size
    ? scene.objects.map((each, i) => (going.has(i) ? translated(each, by) : each))
    : scene.objects;
  return { ...scene, objects, transmitters, receivers };
}

/** Removes items, and their doors and windows. A scene needs one antenna of each role, so the first may stay. */
export function without(scene: SceneFile, items: Item[]): SceneFile {
  const going = withOpenings(scene, indicesIn(items, 'objects'));
  const [transmitters, receivers] = ROLES.map((role) => {
    const chosen = indicesIn(items, role);
    const left = scene[role].filter((_, i) => !chosen.has(i));
    return left.length > 0 ? left : scene[role].slice(0, 1);
  });
  return { ...scene, objects: scene.objects.filter((_, i) => !going.has(i)), transmitters, receivers };
}

export function withMaterial(scene: SceneFile, items: Item[], material: string): SceneFile {
  const chosen = indicesIn(items, 'objects');
  const objects = scene.objects.map((each, i) =>
    chosen.has(i) && !isContent(each) ? { ...each, material } : each,
  );
  return { ...scene, objects };
}

/** Some items as a scene of their own, with their doors and their materials. A mesh's files stay behind, and so does it. */
export function clipping(scene: SceneFile, items: Item[]): SceneFile {
  const taken = withOpenings(scene, indicesIn(items, 'objects'));
  const objects = scene.objects.filter((object, i) => taken.has(i) && object.type !== 'mesh');
  const used = new Set(objects.map(materialOf));
  const materials = Object.fromEntries(
    Object.entries(scene.materials ?? {}).filter(([name]) => used.has(name)),
  );
  const [transmitters, receivers] = ROLES.map((role) =>
    [...indicesIn(items, role)].map((i) => scene[role][i]),
  );
  return { materials, objects, transmitters, receivers };
}

/** Adds a clipping. One of its materials that means something else in this scene gets a new name. */
export function pasted(scene: SceneFile, clip: SceneFile, by: Point): [SceneFile, Item[]] {
  const materials = new Map(Object.entries(scene.materials ?? {}));
  const inUse = new Set(scene.objects.map(materialOf));
  const renamed = new Map<string | undefined, string>();
  for (const name of new Set(clip.objects.map(materialOf).filter((each) => each !== undefined))) {
    const entry = entryOf(clip, name);
    if (JSON.stringify(entry) === JSON.stringify(entryOf(scene, name))) continue;
    if (materials.has(name) || inUse.has(name)) {
      renamed.set(
        name,
        freshName(
          `${name} `,
          [...materials.keys()].map((each) => ({ name: each })),
        ),
      );
      materials.set(renamed.get(name)!, { ...entry, preset: presetOf(name, entry) });
    } else materials.set(name, entry);
  }
  const objects = [...scene.objects];
  const items = clip.objects.map((object): Item => {
    const name = object.name && freshName(`${object.name.replace(/ ?\d+$/, '')} `, objects);
    const material = renamed.get(materialOf(object));
    const copy = { ...translated(object, by), ...(name && { name }), ...(material && { material }) };
    return { list: 'objects', index: objects.push(copy) - 1 };
  });
  let result: SceneFile = {
    ...scene,
    ...(materials.size > 0 && { materials: Object.fromEntries(materials) }),
    objects,
  };
  for (const role of ROLES) {
    for (const antenna of clip[role]) {
      const [added, item] = withNewAntenna(result, role, {
        ...antenna,
        position: shifted(antenna.position, by),
      });
      result = added;
      items.push(item);
    }
  }
  return [result, items];
}
