// What a parameter belongs to: materials, one of their layers, or clutter. Each can be read and written in a scene file.
import { InputError } from '../../core/errors.ts';
import { quoted } from '../../core/messages.ts';
import { suggestion } from '../../core/suggest.ts';
import type { Medium } from '../../scene/clutter-presets.ts';
import type { ClutterObject } from '../../scene/contents-schema.ts';
import { entriesOf, mainLayer, stretched } from '../../scene/layers.ts';
import { isPreset, resolveMaterial } from '../../scene/materials.ts';
import type { MaterialEntry, SceneFile } from '../../scene/schema.ts';
import type { LoadedScene, Material, PowerLaw } from '../../scene/types.ts';
import type { Settings } from '../../settings/index.ts';
import { OF_LAYERS } from './axes.ts';

/** A material that conducts this well is a mirror, whatever the exact figure. */
const METAL_S_PER_M = 1000;

export interface Context {
  file: SceneFile;
  scene: LoadedScene;
  settings: Settings;
}

/** One value in a scene file. */
export interface Slot {
  name: string;
  value: number;
  set(file: SceneFile, value: number): SceneFile;
}

/** The entry with a new value. A stack's permittivity or conductivity is that of the layers of its main substance. */
function changed(
  name: string,
  entry: MaterialEntry,
  property: string,
  value: number,
  layer?: number,
): MaterialEntry {
  if (property === 'gamma') return { ...entry, gamma: { ...entry.gamma, mean: value } };
  const { layers } = resolveMaterial(name, entry);
  if (!layers || !(property in OF_LAYERS)) return { ...entry, [property]: value };
  const { thickness: _, ...rest } = entry;
  if (property === 'thickness' && layer === undefined) {
    return entry.layers
      ? { ...rest, layers: entriesOf(stretched(layers, value)) }
      : { ...rest, thickness: value };
  }
  const lawsOf = ({ permittivity, conductivity }: (typeof layers)[number]) =>
    JSON.stringify([permittivity, conductivity]);
  const isMeant = (i: number) =>
    layer === undefined ? lawsOf(layers[i]) === lawsOf(mainLayer(layers)) : i === layer;
  return {
    ...rest,
    layers: entriesOf(layers).map((each, i) => (isMeant(i) ? { ...each, [property]: value } : each)),
  };
}

/** Metal and air are what they are: a value that all materials share would unmake them. */
const isOrdinary = ({ conductivity, permittivity }: Material) =>
  conductivity.factor < METAL_S_PER_M && (conductivity.factor > 0 || permittivity.factor > 1);

/** The materials that `a+b` names, or with `*` all that the property suits. */
function materialsNamed(
  names: string,
  property: string,
  { file, scene }: Context,
  place: string,
): Material[] {
  const used = scene.materials.map(({ name }) => name);
  const isOfSubstance = property in OF_LAYERS || property === 'transmittance';
  const all = scene.materials
    .filter((material) => !isOfSubstance || isOrdinary(material))
    .map(({ name }) => name);
  const wanted = names === '*' ? all : used.includes(names) ? [names] : names.split('+');
  if (wanted.length === 0) throw new InputError(place, 'the scene has no material that it applies to.');
  return wanted.map((name) => {
    if (!used.includes(name)) {
      throw new InputError(
        place,
        `no surface is of ${quoted(name)}.${suggestion(name, used) || ` The materials are ${used.join(', ')}.`}`,
      );
    }
    if (!isPreset(name) && !Object.hasOwn(file.materials ?? {}, name)) {
      throw new InputError(
        place,
        `${quoted(name)} is defined in a mesh file. Map it to one of the scene's "materials".`,
      );
    }
    return scene.materials[used.indexOf(name)];
  });
}

function layerOf({ name, layers }: Material, layer: number, property: string, place: string) {
  if (!layers) throw new InputError(place, `${quoted(name)} has no layers.`);
  if (layer >= layers.length)
    throw new InputError(place, `the layers of ${quoted(name)} are 0 to ${layers.length - 1}.`);
  if (property in OF_LAYERS) return layers[layer];
  throw new InputError(place, `a layer has only ${Object.keys(OF_LAYERS).join(', ')}.`);
}

/** `owner` is `*`, `brick`, `brick+wood`, or a layer such as `wall.layers.1` or `wall.layers[1]`. */
export function materialSlots(owner: string, property: string, context: Context, place: string): Slot[] {
  const [, names = owner, index] = /^(.*)\.layers[.[](\d+)\]?$/.exec(owner) ?? [];
  const layer = index === undefined ? undefined : Number(index);
  return materialsNamed(names, property, context, place).map((material) => {
    const { name, gamma } = material;
    const holder =
      layer === undefined ? { ...material, gamma: gamma.mean } : layerOf(material, layer, property, place);
    const value = (holder as unknown as Record<string, number | PowerLaw | undefined>)[property] ?? 0;
    return {
      name: `${name}${layer === undefined ? '' : `.layers.${layer}`}.${property}`,
      value:
        typeof value === 'number' ? value : value.factor * context.settings.frequencyGhz ** value.exponent,
      set(file, to) {
        const entry = Object.hasOwn(file.materials ?? {}, name) ? file.materials![name] : {};
        return {
          ...file,
          materials: { ...file.materials, [name]: changed(name, entry, property, to, layer) },
        };
      },
    };
  });
}

/** `owner` is `*` or `clutter` for all of it, or else names of objects or presets with `+` between them. */
export function clutterSlots(
  owner: string,
  property: string,
  { file, scene }: Context,
  place: string,
): Slot[] {
  const { clutter = [] } = scene;
  if (clutter.length === 0) throw new InputError(place, 'the scene has no clutter.');
  const namesOf = (object: number) => {
    const { name, preset } = file.objects[object] as ClutterObject;
    return [name ?? [], preset ?? [], 'clutter'].flat();
  };
  const known = [...new Set(clutter.flatMap(({ object }) => namesOf(object)))];
  const wanted = owner === '*' ? ['clutter'] : known.includes(owner) ? [owner] : owner.split('+');
  const unknown = wanted.find((name) => !known.includes(name));
  if (unknown !== undefined) {
    throw new InputError(
      place,
      `no clutter has the name or preset ${quoted(unknown)}.${suggestion(unknown, known) || ` There are ${known.slice(0, 12).join(', ')}.`}`,
    );
  }
  return clutter
    .filter(({ object }) => namesOf(object).some((name) => wanted.includes(name)))
    .map(({ object, ...medium }) => ({
      name: `objects[${object}].${property}`,
      value: medium[property as keyof Medium],
      set: (from, value) => ({
        ...from,
        objects: from.objects.with(object, { ...from.objects[object], [property]: value }),
      }),
    }));
}
