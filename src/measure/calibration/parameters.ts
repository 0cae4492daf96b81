import { InputError } from '../../core/errors.ts';
import { quoted } from '../../core/messages.ts';
import { distance } from '../../math/vector.ts';
import { isPreset } from '../../scene/materials.ts';
import type { SceneFile } from '../../scene/schema.ts';
import type { LoadedScene, Material, PowerLaw } from '../../scene/types.ts';
import { familyOf, type Settings } from '../../settings/index.ts';
import { suggestion } from '../../core/suggest.ts';
import { mean } from '../numeric.ts';

const MOST_PARAMETERS = 12;
/** A material that conducts this well is a mirror, whatever the exact figure. */
const METAL_S_PER_M = 1000;

/** A parameter's range, and a coordinate along it in which a step of 1 is a large but plausible change. */
interface Axis {
  least: number;
  most: number;
  toCoordinate(value: number): number;
  toValue(coordinate: number): number;
}

const linear = (least: number, most: number, step: number): Axis => ({
  least,
  most,
  toCoordinate: (value) => value / step,
  toValue: (coordinate) => coordinate * step,
});
const logarithmic = (least: number, most: number, step = 1): Axis => ({
  least,
  most,
  toCoordinate: (value) => Math.log(value) / step,
  toValue: (coordinate) => Math.exp(coordinate * step),
});
const FRACTION = linear(0, 1, 0.25);

interface Property {
  axis: Axis;
  /** The family of models that reads it, or `channel` for the receiver. */
  needs: 'physical' | 'bridge' | 'channel';
}

const OF_MATERIALS: Record<string, Property> = {
  conductivity: { axis: logarithmic(1e-4, 1e8), needs: 'physical' },
  permittivity: { axis: logarithmic(1, 100, 0.5), needs: 'physical' },
  thickness: { axis: logarithmic(1e-4, 10, 0.5), needs: 'physical' },
  scattering: { axis: FRACTION, needs: 'physical' },
  depolarization: { axis: FRACTION, needs: 'physical' },
  gamma: { axis: FRACTION, needs: 'bridge' },
  transmittance: { axis: FRACTION, needs: 'bridge' },
};

const OF_SETTINGS: Record<string, Property> = {
  sigma: { axis: logarithmic(0.01, 1000), needs: 'bridge' },
  pathLossExponent: { axis: linear(0, 10, 1), needs: 'bridge' },
  rangeOffsetM: { axis: linear(-1000, 1000, 0.5), needs: 'channel' },
  detectorRangeDb: { axis: linear(0, 45, 8), needs: 'channel' },
  detectorThresholdDb: { axis: linear(0, 100, 8), needs: 'channel' },
  txPowerDbm: { axis: linear(-100, 60, 8), needs: 'channel' },
};

const PROPERTIES = { ...OF_MATERIALS, ...OF_SETTINGS };
const ALIASES = new Map([
  ['n', 'pathLossExponent'],
  ['loss', 'conductivity'],
]);

export interface Parameter extends Axis {
  name: string;
  property: string;
  /** The materials that share the value. Absent for a setting. */
  materials?: string[];
  start: number;
}

interface Context {
  file: SceneFile;
  scene: LoadedScene;
  settings: Settings;
}

function materialValue(material: Material, property: string, frequencyGhz: number): number {
  if (property === 'gamma') return material.gamma.mean;
  const value = material[property as keyof Material] as number | PowerLaw;
  return typeof value === 'number' ? value : value.factor * frequencyGhz ** value.exponent;
}

const isMetal = ({ conductivity }: Material) => conductivity.factor >= METAL_S_PER_M;

/** The materials that `a+b` names. `*` is all of them, less the metals for a property that would unmake one. */
function materialsNamed(
  names: string,
  property: string,
  { file, scene }: Context,
  place: string,
): Material[] {
  const used = scene.materials.map(({ name }) => name);
  const keepsMetal = /^(conductivity|permittivity|thickness|transmittance)$/.test(property);
  const all = scene.materials
    .filter((material) => !(keepsMetal && isMetal(material)))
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

function parameterOf(name: string, context: Context): Parameter {
  const { scene, settings } = context;
  const place = `fit ${quoted(name)}`;
  const dot = name.lastIndexOf('.');
  const property = ALIASES.get(name.slice(dot + 1)) ?? name.slice(dot + 1);
  const known = Object.keys(dot < 0 ? PROPERTIES : OF_MATERIALS);
  if (!known.includes(property)) {
    throw new InputError(
      place,
      `there is no such parameter.${suggestion(property, known) || ` There are ${known.join(', ')}.`}`,
    );
  }
  const { axis, needs } = PROPERTIES[property];
  if (needs === 'channel' ? settings.channel === undefined : needs !== familyOf(settings.model)) {
    throw new InputError(
      place,
      needs === 'channel' ? 'needs the setting channel.' : `has no effect on the model ${settings.model}.`,
    );
  }
  const inRange = (value: number) => Math.min(axis.most, Math.max(axis.least, value));
  if (property in OF_SETTINGS) {
    // Only sigma can be unset here.
    const value = settings[property as keyof Settings] ?? distance(scene.surfaces.min, scene.surfaces.max);
    return { ...axis, name, property, start: inRange(value as number) };
  }
  const materials = materialsNamed(dot < 0 ? '*' : name.slice(0, dot), property, context, place);
  const start = inRange(
    mean(materials.map((material) => materialValue(material, property, settings.frequencyGhz))) ?? 0,
  );
  return { ...axis, name, property, materials: materials.map((material) => material.name), start };
}

/** The named parameters, or with no names the usual ones for the model. */
export function parametersOf(given: string[] | undefined, hasRanges: boolean, context: Context): Parameter[] {
  const usual = {
    physical: ['conductivity', 'scattering'],
    bridge: ['gamma', 'pathLossExponent', 'sigma'],
    statistical: [],
  };
  const names = given ?? [...usual[familyOf(context.settings.model)], ...(hasRanges ? ['rangeOffsetM'] : [])];
  if (!Array.isArray(names) || names.length === 0 || names.length > MOST_PARAMETERS) {
    throw new InputError('fit', `must name from 1 to ${MOST_PARAMETERS} parameters.`);
  }
  const parameters = names.map((name) => parameterOf(String(name), context));
  const set = parameters.flatMap(
    ({ property, materials }) => materials?.map((name) => `${name}.${property}`) ?? [property],
  );
  const twice = set.find((name, i) => set.indexOf(name) < i);
  if (twice) throw new InputError('fit', `names ${quoted(twice)} more than once.`);
  return parameters;
}

/** The scene file with these values of the parameters. */
export function withValues(file: SceneFile, parameters: Parameter[], values: number[]): SceneFile {
  const materials = new Map(Object.entries(file.materials ?? {}));
  const settings = { ...file.settings };
  parameters.forEach(({ property, materials: names }, i) => {
    if (!names) Object.assign(settings, { [property]: values[i] });
    for (const name of names ?? []) {
      const entry = materials.get(name);
      materials.set(name, {
        ...entry,
        [property]: property === 'gamma' ? { ...entry?.gamma, mean: values[i] } : values[i],
      });
    }
  });
  return { ...file, ...(materials.size > 0 && { materials: Object.fromEntries(materials) }), settings };
}
