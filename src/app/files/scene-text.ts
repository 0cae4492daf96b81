import type { SceneFile } from '../../scene/schema.ts';

function oneLine(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(oneLine).join(', ')}]`;
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  const fields = fieldsOf(value, oneLine);
  return fields.length > 0 ? `{ ${fields.join(', ')} }` : '{}';
}

const fieldsOf = (object: object, write: (value: unknown) => string) =>
  Object.entries(object)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => `${JSON.stringify(key)}: ${write(value)}`);

function lineForEachItem(value: unknown): string {
  if (typeof value !== 'object' || value === null || Object.keys(value).length === 0) return oneLine(value);
  const [open, items, close] = Array.isArray(value)
    ? ['[', value.map(oneLine), ']']
    : ['{', fieldsOf(value, oneLine), '}'];
  return `${open}\n    ${items.join(',\n    ')}\n  ${close}`;
}

/** A scene file's text, with a line for each object, material, antenna and setting. */
export const sceneText = (scene: SceneFile): string =>
  `{\n  ${fieldsOf({ version: 1, ...scene }, lineForEachItem).join(',\n  ')}\n}\n`;
