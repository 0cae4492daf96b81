import { isContent } from '../../scene/contents.ts';
import { isPreset, presetOf, resolveMaterial, type PresetName } from '../../scene/materials.ts';
import type { MaterialEntry, SceneFile, SceneObject } from '../../scene/schema.ts';
import { spaced } from '../ui/format.ts';

/** How a material is drawn. Materials that differ only in thickness share a label and a colour. */
export interface Ink {
  label: string;
  colour: string;
  thicknessM: number;
}

/** Middle tones, which show on both themes. */
const COLOURS: Partial<Record<PresetName, string>> = {
  concrete: '#7b8594',
  reinforced_concrete: '#56608a',
  concrete_block: '#9a9478',
  brick: '#c4553b',
  plasterboard: '#3a9d5d',
  stud_wall: '#86ad3f',
  wood: '#b57a36',
  wooden_door: '#d99a4e',
  chipboard: '#a8905a',
  plywood: '#8f6238',
  glass: '#3fa9dc',
  double_glazing: '#2b7fd1',
  low_emissivity_glass: '#1aa39a',
  metal: '#9350c4',
  steel_door: '#c44fb0',
  mirror: '#8f86e8',
};
const SPARE_COLOURS = ['#e0719b', '#d9b531', '#e8833a', '#5f8fa8', '#a3a32b', '#b06a6a'];

export const materialOf = (object: SceneObject): string | undefined =>
  isContent(object) ? undefined : (object.material ?? 'concrete');

export const entryOf = ({ materials = {} }: Pick<SceneFile, 'materials'>, name: string): MaterialEntry =>
  Object.hasOwn(materials, name) ? materials[name] : {};

/** Gives the ink of any of a scene's materials, by name. */
export function inksOf(materials: SceneFile['materials']): (name: string) => Ink {
  const inks = new Map<string, Ink>();
  const colours = new Map<string, string>();
  return (name) => {
    if (inks.has(name)) return inks.get(name)!;
    const entry = entryOf({ materials }, name);
    const preset = presetOf(name, entry);
    const plain =
      name === preset || Object.keys(entry).every((key) => key === 'preset' || key === 'thickness');
    const label = plain && (isPreset(name) || entry.preset) ? preset : name;
    if (!colours.has(label)) {
      // The first material of a preset gets the preset's colour, and the next ones others.
      const taken = [...colours.values()];
      const free = [COLOURS[preset], ...SPARE_COLOURS].find((each) => each && !taken.includes(each));
      colours.set(label, free ?? SPARE_COLOURS[taken.length % SPARE_COLOURS.length]);
    }
    const colour = colours.get(label)!;
    inks.set(name, {
      label: spaced(label === preset || !entry.preset ? label : `${label} (${preset})`),
      colour,
      thicknessM: resolveMaterial(name, entry).thickness,
    });
    return inks.get(name)!;
  };
}

/** The ink of each object that has a material and an outline, with the object's own thickness if it has one. */
export function objectInks(
  { objects, materials }: Pick<SceneFile, 'objects' | 'materials'>,
  inkOf = inksOf(materials),
): (Ink | undefined)[] {
  return objects.map((object) => {
    if (isContent(object) || object.type === 'mesh') return undefined;
    const ink = inkOf(object.material ?? 'concrete');
    return object.type === 'wall' && object.thickness ? { ...ink, thicknessM: object.thickness } : ink;
  });
}

/** The inks of the materials that a scene's meshes show in section. Their walls are as thick as they are drawn. */
export function sectionInks(
  scene: Pick<SceneFile, 'objects' | 'materials'>,
  sections: { material: string }[] = [],
): Ink[] {
  const inkOf = inksOf(scene.materials);
  // The objects take their colours first, as they do when they are drawn.
  objectInks(scene, inkOf);
  return sections.map(({ material }) => ({ ...inkOf(material), thicknessM: 0 }));
}

/** A line of the legend for each label, with its thickness or the range of them. */
export function legendOf(inks: (Ink | undefined)[]): { colour: string; text: string }[] {
  const groups = new Map<string, { colour: string; least: number; most: number }>();
  for (const { label, colour, thicknessM } of inks.filter((ink) => ink !== undefined)) {
    if (thicknessM === 0 && groups.has(label)) continue;
    const { least = thicknessM, most = thicknessM } = groups.get(label) ?? {};
    groups.set(label, { colour, least: Math.min(least, thicknessM), most: Math.max(most, thicknessM) });
  }
  const cm = (metres: number) => Number((100 * metres).toPrecision(3));
  return [...groups].map(([label, { colour, least, most }]) => ({
    colour,
    text: most === 0 ? label : `${label} ${cm(least) === cm(most) ? '' : `${cm(least)} to `}${cm(most)} cm`,
  }));
}
