import type * as z from 'zod/mini';
import { InputError } from '../core/errors.ts';
import { type JsonPath, type Locate, quoted } from '../core/messages.ts';
import { checkSettings } from '../settings/check.ts';
import { SETTING_NAMES } from '../settings/index.ts';
import { suggestion } from '../core/suggest.ts';
import { checkLimit, grouped, LIMITS } from './limits.ts';
import { objectSchemas, sceneSchema } from './schema.ts';
import type { SceneFile, SceneObject } from './schema.ts';

type Issue = z.core.$ZodIssue;

const KINDS: Record<string, string> = {
  int: 'a whole number',
  number: 'a finite number',
  string: 'text in quotes',
  boolean: 'true or false',
  array: 'a list',
  object: 'an object',
  record: 'an object',
};

const TUPLES = new Map([
  ...['min', 'max', 'position', 'facing', 'velocityMps'].map((key) => [key, '[x, y, z]'] as const),
  ...['from', 'to', 'origin'].map((key) => [key, '[x, y]'] as const),
  ['crop', '[left, top, right, bottom]'],
  ['orientationDeg', '[yaw, pitch, roll]'],
]);

const valueAt = (root: unknown, path: JsonPath): unknown =>
  path.reduce((value, key) => (value as Record<string | number, unknown> | undefined)?.[key], root);

/** The fields that the object at `path` may have, found by following the path through the schema. */
function fieldsAt(path: JsonPath, root: unknown, schema: z.core.$ZodType = sceneSchema): string[] {
  const { def } = (schema as z.core.$ZodTypes)._zod;
  const [key, ...rest] = path;
  const inner = valueAt(root, [key]);
  switch (def.type) {
    case 'optional':
      return fieldsAt(path, root, def.innerType);
    case 'array':
      return fieldsAt(rest, inner, def.element);
    case 'record':
      return fieldsAt(rest, inner, def.valueType);
    case 'union':
      if (!('discriminator' in def)) return def.options.flatMap((option) => fieldsAt(path, root, option));
      return fieldsAt(path, root, objectSchemas[(root as SceneObject).type]);
    case 'object':
      return path.length === 0 ? Object.keys(def.shape) : fieldsAt(rest, inner, def.shape[key]);
    default:
      return [];
  }
}

/** How the point or other list of numbers at `path` is written, if it is one. */
function tupleAt(path: JsonPath, root: unknown): string | undefined {
  const [key, list] = [String(path.at(-1)), String(path.at(-2))];
  if (list === 'materials' || list === 'roles' || path[0] === 'materials') return undefined;
  const isOfPerson = valueAt(root, [...path.slice(0, -1), 'type']) === 'person';
  if (list === 'outline' || (isOfPerson && key === 'position')) return '[x, y]';
  if (path[0] === 'planning') return undefined;
  return ['vertices', 'elements'].includes(list) ? '[x, y, z]' : TUPLES.get(key);
}

function unknownField(key: string, path: JsonPath, root: unknown): string {
  const fields = fieldsAt(path, root);
  const isSetting = path.length === 0 && (SETTING_NAMES as string[]).includes(key);
  const hint = isSetting ? ' It belongs in "settings".' : suggestion(key, fields);
  return `there is no such field.${hint || ` The fields here are ${fields.join(', ')}.`}`;
}

function notOneOf(choices: readonly unknown[], value: unknown, also = ''): string {
  const hint = typeof value === 'string' ? suggestion(value, choices.map(String)) : '';
  return `must be one of ${choices.join(', ')}${also}, not ${quoted(value)}.${hint}`;
}

function reasonFor(issue: Issue, path: JsonPath, root: unknown): string {
  const [key, value, tuple] = [path[path.length - 1], valueAt(root, path), tupleAt(path, root)];
  if (value === undefined) return 'is missing.';
  if (tuple) return `must be the numbers ${tuple}, not ${quoted(value)}.`;
  if (path.length === 1 && key === 'version' && typeof value === 'number') {
    return `must be 1, not ${quoted(value)}. A later version of the format needs a newer Bridgewave.`;
  }
  switch (issue.code) {
    case 'invalid_type':
      return `must be ${KINDS[issue.expected] ?? issue.expected}, not ${quoted(value)}.`;
    case 'invalid_value':
      return issue.values.length > 1
        ? notOneOf(issue.values, value)
        : `must be ${quoted(issue.values[0])}, not ${quoted(value)}.`;
    case 'invalid_union':
      if (key === 'type') return notOneOf(Object.keys(objectSchemas), value);
      if (key === 'pattern') return notOneOf(['isotropic', 'dipole'], value, ' or { "file": "gain.csv" }');
      if (key === 'storey') return `must be a storey's name or number, not ${quoted(value)}.`;
      return `must be a material's name or false, not ${quoted(value)}.`;
    case 'too_small':
    case 'too_big': {
      const bound =
        issue.code === 'too_small'
          ? `at least ${Number(issue.minimum)}`
          : `at most ${grouped(Number(issue.maximum))}`;
      if (value === '') return 'must not be empty.';
      if (typeof value === 'number') return `must be ${bound}, not ${value}.`;
      return `must have ${bound} ${Array.isArray(value) ? 'items' : 'characters'}, not ${(value as string).length}.`;
    }
    default:
      return `cannot be ${quoted(value)}.`;
  }
}

/** Refuses long lists before anything walks them. */
function checkLengths(input: unknown, at: Locate): void {
  const limits = { objects: LIMITS.objects, transmitters: LIMITS.antennas, receivers: LIMITS.antennas };
  for (const [name, limit] of Object.entries(limits)) {
    const list = valueAt(input, [name]);
    if (Array.isArray(list) && list.length > limit) checkLimit(list.length, limit, name, at(name));
  }
}

/** Checks the fields, types and ranges of a scene. Its geometry and files are checked when it is loaded. */
export function checkScene(input: unknown, at: Locate): SceneFile {
  checkLengths(input, at);
  const parsed = sceneSchema.safeParse(input);
  if (parsed.success) {
    const { settings } = parsed.data;
    if (settings && (typeof settings !== 'object' || Array.isArray(settings))) {
      throw new InputError(at('settings'), `must be an object, not ${quoted(settings)}.`);
    }
    return { ...parsed.data, settings: checkSettings(settings, (name) => at('settings', name)) };
  }
  // A misspelt field is also a missing one, and the misspelling says more.
  const { issues } = parsed.error;
  const issue = issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0];
  const path = issue.path as JsonPath;
  if (issue.code !== 'unrecognized_keys') throw new InputError(at(...path), reasonFor(issue, path, input));
  throw new InputError(at(...path, issue.keys[0]), unknownField(issue.keys[0], path, input));
}
