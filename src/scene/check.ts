import type * as z from 'zod/mini';
import { InputError } from '../core/errors.ts';
import { type JsonPath, type Locate, quoted } from '../core/messages.ts';
import { checkSettings } from '../settings/check.ts';
import { SETTING_NAMES } from '../settings/index.ts';
import { suggestion } from '../core/suggest.ts';
import { checkLimit, grouped, LIMITS } from './limits.ts';
import { antennaSchema, materialSchema, objectSchemas, sceneSchema } from './schema.ts';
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

const TUPLES: Record<string, string> = {
  from: '[x, y]',
  to: '[x, y]',
  origin: '[x, y]',
  crop: '[left, top, right, bottom]',
  orientationDeg: '[yaw, pitch, roll]',
};

const valueAt = (root: unknown, path: JsonPath): unknown =>
  path.reduce((value, key) => (value as Record<string | number, unknown> | undefined)?.[key], root);

/** The fields that the object at `path` may have. */
function fieldsAt(path: JsonPath, value: unknown): string[] {
  if (path.length === 0) return Object.keys(sceneSchema.shape);
  if (path.length > 2) return path[2] === 'gamma' ? ['mean', 'sd'] : ['file'];
  if (path[0] === 'objects') return Object.keys(objectSchemas[(value as SceneObject).type].shape);
  return Object.keys((path[0] === 'materials' ? materialSchema : antennaSchema).shape);
}

function unknownField(key: string, path: JsonPath, parent: unknown): string {
  const fields = fieldsAt(path, parent);
  const isSetting = path.length === 0 && (SETTING_NAMES as string[]).includes(key);
  const hint = isSetting ? ' It belongs in "settings".' : suggestion(key, fields);
  return `there is no such field.${hint || ` The fields here are ${fields.join(', ')}.`}`;
}

function notOneOf(choices: readonly unknown[], value: unknown, also = ''): string {
  const hint = typeof value === 'string' ? suggestion(value, choices.map(String)) : '';
  return `must be one of ${choices.join(', ')}${also}, not ${quoted(value)}.${hint}`;
}

function reasonFor(issue: Issue, path: JsonPath, value: unknown): string {
  const key = path[path.length - 1];
  const isPoint =
    ['min', 'max', 'position', 'facing', 'velocityMps', ...Object.keys(TUPLES)].includes(String(key)) ||
    ['vertices', 'elements'].includes(String(path.at(-2)));
  if (value === undefined) return 'is missing.';
  if (isPoint && path[0] !== 'materials' && path[2] !== 'materials' && path[2] !== 'roles') {
    return `must be the numbers ${TUPLES[key] ?? '[x, y, z]'}, not ${quoted(value)}.`;
  }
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
  const value = valueAt(input, path);
  if (issue.code !== 'unrecognized_keys') throw new InputError(at(...path), reasonFor(issue, path, value));
  throw new InputError(at(...path, issue.keys[0]), unknownField(issue.keys[0], path, value));
}
