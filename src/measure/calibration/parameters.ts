import { InputError } from '../../core/errors.ts';
import { quoted } from '../../core/messages.ts';
import { suggestion } from '../../core/suggest.ts';
import { distance } from '../../math/vector.ts';
import type { SceneFile } from '../../scene/schema.ts';
import { familyOf, type Settings } from '../../settings/index.ts';
import { mean } from '../numeric.ts';
import { type Axis, OF_CLUTTER, OF_MATERIALS, OF_SETTINGS, type Property } from './axes.ts';
import { clutterSlots, type Context, materialSlots, type Slot } from './owners.ts';
import type { Target } from './types.ts';

const MOST_PARAMETERS = 12;
const OF_OBJECTS = { ...OF_MATERIALS, ...OF_CLUTTER };
const PROPERTIES = { ...OF_OBJECTS, ...OF_SETTINGS };
const ALIASES = new Map([
  ['n', 'pathLossExponent'],
  ['loss', 'conductivity'],
]);

export interface Parameter extends Axis {
  name: string;
  start: number;
  /** The places in the scene file that share the value. */
  slots: Slot[];
}

function settingSlot(name: string, { scene, settings }: Context): Slot {
  // Only sigma can be unset here.
  const value = (settings[name as keyof Settings] ??
    distance(scene.surfaces.min, scene.surfaces.max)) as number;
  return { name, value, set: (file, to) => ({ ...file, settings: { ...file.settings, [name]: to } }) };
}

function obstacleTo(needs: Property['needs'], { channel, chip, model }: Settings): string | false {
  if (needs === 'channel') return channel === undefined && 'needs the setting channel.';
  if (needs === 'chip') return chip === 'ideal' && 'needs the setting chip.';
  return needs !== familyOf(model) && `has no effect on the model ${model}.`;
}

function parameterOf(name: string, context: Context): Parameter {
  const { settings } = context;
  const place = `fit ${quoted(name)}`;
  const dot = name.lastIndexOf('.');
  const property = ALIASES.get(name.slice(dot + 1)) ?? name.slice(dot + 1);
  const known = Object.keys(dot < 0 ? PROPERTIES : OF_OBJECTS);
  if (!known.includes(property)) {
    throw new InputError(
      place,
      `there is no such parameter.${suggestion(property, known) || ` There are ${known.join(', ')}.`}`,
    );
  }
  const { axis, needs } = PROPERTIES[property];
  const obstacle = obstacleTo(needs, settings);
  if (obstacle) throw new InputError(place, obstacle);
  const slotsOf = property in OF_CLUTTER ? clutterSlots : materialSlots;
  const slots =
    property in OF_SETTINGS
      ? [settingSlot(property, context)]
      : slotsOf(dot < 0 ? '*' : name.slice(0, dot), property, context, place);
  const usual = mean(slots.map(({ value }) => value)) ?? 0;
  const range = axis(usual);
  return { ...range, name, slots, start: Math.min(range.most, Math.max(range.least, usual)) };
}

/** What is least known in a scene: how dense its clutter is, or else how lossy and rough its walls are. */
function usualForPhysical({ file }: Context): string[] {
  const presets = new Set(
    file.objects.flatMap((object) => (object.type === 'clutter' ? [object.preset] : [])),
  );
  if (presets.size === 0) return ['conductivity', 'scattering'];
  if (presets.size === 1 || presets.has(undefined)) return ['meanFreePathM', 'albedo'];
  return [...presets].map((preset) => `${preset}.meanFreePathM`);
}

function usualNames(targets: Target[], context: Context): string[] {
  const byFamily = {
    physical: usualForPhysical(context),
    bridge: ['gamma', 'pathLossExponent', 'sigma'],
    statistical: [],
  };
  return [
    ...byFamily[familyOf(context.settings.model)],
    ...(targets.includes('level') || targets.includes('firstPath') ? ['txPowerDbm'] : []),
    ...(targets.includes('range') ? ['rangeOffsetM'] : []),
    ...(targets.includes('range') && context.settings.chip !== 'ideal' ? ['linkScatterM'] : []),
  ];
}

/** The named parameters, or with no names the usual ones for the scene and the targets. */
export function parametersOf(given: string[] | undefined, targets: Target[], context: Context): Parameter[] {
  const names = given ?? usualNames(targets, context);
  if (!Array.isArray(names) || names.length === 0 || names.length > MOST_PARAMETERS) {
    throw new InputError('fit', `must name from 1 to ${MOST_PARAMETERS} parameters.`);
  }
  const parameters = names.map((name) => parameterOf(String(name), context));
  const seen = new Set<string>();
  for (const { name } of parameters.flatMap(({ slots }) => slots)) {
    if (seen.has(name)) throw new InputError('fit', `names ${quoted(name)} more than once.`);
    seen.add(name);
  }
  return parameters;
}

/** The scene file with these values of the parameters. */
export const withValues = (file: SceneFile, parameters: Parameter[], values: number[]): SceneFile =>
  parameters.reduce(
    (scene, { slots }, i) => slots.reduce((each, { set }) => set(each, values[i]), scene),
    file,
  );
