import * as z from 'zod/mini';
import { InputError } from '../core/errors.ts';
import { type JsonPath, type Locate, quoted } from '../core/messages.ts';
import { locator, parseJson } from '../io/json.ts';
import { grouped, LIMITS } from '../scene/limits.ts';
import { checkSettings } from '../settings/check.ts';
import { SETTING_NAMES, type SettingName, type Settings } from '../settings/index.ts';
import { suggestion } from '../core/suggest.ts';
import { checkRandomize, type Randomize } from './randomize.ts';

export const SWEEP_LIMITS = {
  channels: 1_000_000_000,
  shards: 100_000,
  /** A shard is put together in memory. */
  shardBytes: 500_000_000,
  /** The combinations of the values in `vary`. */
  variants: 10_000,
  gridCells: 100_000_000,
  taps: 65_536,
} as const;

const DEFAULT_SHARD_SIZE = 1000;

const whole = (least: number, most: number) => {
  const error = `a whole number from ${least} to ${grouped(most)}`;
  return z.int({ error }).check(z.gte(least, { error }), z.lte(most, { error }));
};
const metres = (least: number, error: string) =>
  z.number({ error }).check(z.gte(least, { error }), z.lte(LIMITS.coordinateM, { error }));
const coordinate = metres(-LIMITS.coordinateM, `a number of metres within ±${grouped(LIMITS.coordinateM)}`);
const step = metres(0.001, 'a spacing in metres, of 0.001 or more');
const numbers = (least: number, error: string) =>
  z.array(coordinate, { error }).check(z.minLength(least, { error }), z.maxLength(3, { error }));
const corner = z.optional(numbers(2, '[x, y] or [x, y, z]'));
const fileName = z.string({ error: "a file's name in quotes" }).check(z.minLength(1, "a file's name"));
const anObject = { error: 'an object' };
const someObject = z.optional(z.record(z.string(), z.unknown(), anObject));

/** The ways to give positions, each told by the field of its own name. */
const sourceSchemas = {
  random: z.strictObject({
    random: whole(1, SWEEP_LIMITS.channels),
    height: z.optional(coordinate),
    min: corner,
    max: corner,
  }),
  grid: z.strictObject({ grid: step, height: coordinate, min: corner, max: corner }),
  track: z.strictObject({
    track: z.array(numbers(3, '[x, y, z]'), 'a list of points').check(z.minLength(1, 'a list of points')),
    step: z.optional(step),
  }),
  csv: z.strictObject({ csv: fileName }),
};

const tapsSchema = z.strictObject({
  first: z.optional(whole(0, SWEEP_LIMITS.taps)),
  count: z.optional(whole(1, SWEEP_LIMITS.taps)),
});

const planSchema = z.strictObject(
  {
    version: z.optional(z.literal(1, '1 (a later version needs a newer Bridgewave)')),
    scene: fileName,
    transmitters: someObject,
    receivers: someObject,
    pairing: z.optional(z.enum(['all', 'one-to-one'], '"all" or "one-to-one"')),
    settings: someObject,
    vary: someObject,
    randomize: someObject,
    channelsPerDraw: z.optional(whole(1, SWEEP_LIMITS.channels)),
    shareRays: z.optional(z.boolean('true or false')),
    repeats: z.optional(whole(1, SWEEP_LIMITS.channels)),
    taps: someObject,
    shardSize: z.optional(whole(1, 1_000_000)),
  },
  anObject,
);

export type PositionSource = z.infer<(typeof sourceSchemas)[keyof typeof sourceSchemas]>;

/** A checked plan, with its defaults filled in. */
export interface Plan {
  version: 1;
  scene: string;
  /** The scene's own, when absent. */
  transmitters?: PositionSource;
  receivers?: PositionSource;
  pairing: 'all' | 'one-to-one';
  settings: Partial<Settings>;
  vary: { [Name in SettingName]?: Settings[Name][] };
  randomize?: Randomize;
  /** With `randomize`: the channels in a row that share one draw. */
  channelsPerDraw?: number;
  /** False gives every channel rays of its own. */
  shareRays?: false;
  repeats: number;
  taps: z.infer<typeof tapsSchema>;
  shardSize: number;
}

/** Checks the object at `path` of the plan. Each part of a schema says in its `error` what it must be. */
function checked<Schema extends z.ZodMiniObject>(schema: Schema, value: unknown, path: JsonPath, at: Locate) {
  const parsed = schema.safeParse(value, { reportInput: true });
  if (parsed.success) return parsed.data;
  // A misspelt field is also a missing one, and the misspelling says more.
  const { issues } = parsed.error;
  const issue = issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0];
  if (issue.code !== 'unrecognized_keys') {
    const reason =
      issue.input === undefined
        ? `is missing. It must be ${issue.message}.`
        : `must be ${issue.message}, not ${quoted(issue.input)}.`;
    throw new InputError(at(...path, ...(issue.path as JsonPath)), reason);
  }
  const [key] = issue.keys;
  const fields = Object.keys(schema.shape);
  const isSetting = (SETTING_NAMES as string[]).includes(key);
  const hint = isSetting ? ' It belongs in "settings".' : suggestion(key, fields);
  const reason = `there is no such field.${hint || ` The fields here are ${fields.join(', ')}.`}`;
  throw new InputError(at(...path, key), reason);
}

function checkSource(value: object | undefined, role: string, at: Locate): PositionSource | undefined {
  if (value === undefined) return undefined;
  const kinds = Object.keys(sourceSchemas) as (keyof typeof sourceSchemas)[];
  const given = kinds.filter((kind) => kind in value);
  if (given.length === 1) return checked(sourceSchemas[given[0]], value, [role], at);
  const hint =
    given.length === 0 &&
    Object.keys(value)
      .map((key) => suggestion(key, kinds))
      .find(Boolean);
  throw new InputError(at(role), `needs exactly one of the fields ${kinds.join(', ')}.${hint || ''}`);
}

const NEVER_VARIED: Record<string, string> = {
  seed: 'every channel has a seed of its own already. For more channels in one place, give "repeats".',
  backend: 'a dataset is made on one backend.',
  threads: 'it changes no result.',
  distanceM: "a channel's distance is that between its antennas.",
};

function checkVary(vary: Record<string, unknown>, at: Locate): Plan['vary'] {
  const lists = Object.entries(vary).map(([name, values]) => {
    checkSettings({ [name]: null }, () => at('vary', name));
    if (Object.hasOwn(NEVER_VARIED, name)) {
      throw new InputError(at('vary', name), `cannot be varied: ${NEVER_VARIED[name]}`);
    }
    if (!Array.isArray(values) || values.length === 0 || values.includes(null)) {
      throw new InputError(at('vary', name), `must be a list of one or more values, not ${quoted(values)}.`);
    }
    const check = (value: unknown, i: number) => checkSettings({ [name]: value }, () => at('vary', name, i));
    return [name, values.map((value, i) => check(value, i)[name as SettingName])];
  });
  return Object.fromEntries(lists);
}

/** Reads a plan, which may be saved in any way that a scene may. `at` names places in it. */
export function parsePlan(content: Uint8Array | string, source: string): { plan: Plan; at: Locate } {
  const document = parseJson(content, source);
  const locate = locator(document, source);
  const at: Locate = (...path) => (path.length > 0 ? locate(...path) : source);
  if (document instanceof Object && 'objects' in document) {
    throw new InputError(source, 'is a scene, not a plan. A plan names its scene: { "scene": "room.json" }.');
  }
  const given = checked(planSchema, document, [], at);
  const plan: Plan = {
    version: 1,
    scene: given.scene,
    transmitters: checkSource(given.transmitters, 'transmitters', at),
    receivers: checkSource(given.receivers, 'receivers', at),
    pairing: given.pairing ?? 'all',
    settings: checkSettings(given.settings, (name) => at('settings', name)),
    vary: checkVary(given.vary ?? {}, at),
    ...(given.randomize && {
      randomize: checkRandomize(given.randomize, at),
      channelsPerDraw: given.channelsPerDraw ?? 1,
    }),
    ...(given.shareRays === false && { shareRays: false }),
    repeats: given.repeats ?? 1,
    taps: checked(tapsSchema, given.taps ?? {}, ['taps'], at),
    shardSize: given.shardSize ?? DEFAULT_SHARD_SIZE,
  };
  if (given.channelsPerDraw && !given.randomize)
    throw new InputError(at('channelsPerDraw'), 'goes with "randomize".');
  const twice = Object.keys(plan.vary).find((name) => name in plan.settings);
  if (twice) throw new InputError(at('vary', twice), 'is in "settings" too. Keep one of the two.');
  return { plan, at };
}
