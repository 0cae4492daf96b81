import { findNodeAtLocation, parseTree, printParseErrorCode, visit } from 'jsonc-parser';
import { InputError } from '../core/errors.ts';
import { type JsonPath, type Locate, quoted } from '../core/messages.ts';
import { checkLimit, grouped, LIMITS } from '../scene/limits.ts';
import { decodeText, lineAndColumn } from './text.ts';

interface Origin {
  fileName: string;
  text: string;
}

const MOST_DEPTH = 50;
const MOST_ITEMS = Math.max(LIMITS.objects, LIMITS.antennas);

const SYNTAX_PROBLEMS: Record<string, string> = {
  PropertyNameExpected: 'expected a field name in double quotes',
  ValueExpected: 'expected a value',
  ColonExpected: 'expected a colon after the field name',
  CommaExpected: 'expected a comma',
  CloseBraceExpected: 'expected a closing }',
  CloseBracketExpected: 'expected a closing ]',
  EndOfFileExpected: 'expected the end of the file',
  UnexpectedEndOfComment: 'the comment is never closed',
  UnexpectedEndOfString: 'the text has no closing quote',
  InvalidEscapeCharacter: 'a backslash in text must be doubled, or be a forward slash',
  InvalidUnicode: 'a backslash in text must be doubled, or be a forward slash',
  InvalidCharacter: 'text cannot hold a tab or a line break',
  InvalidSymbol: 'expected a finite number, text in straight double quotes, a list or an object',
};

/** The files that documents came from. Their top-level values are keys too, so `{ ...scene }` keeps its lines. */
const origins = new WeakMap<object, Origin>();

const isObject = (value: unknown): value is Record<string | number, unknown> =>
  typeof value === 'object' && value !== null;

function placeIn({ fileName, text }: Origin, offset: number): string {
  const { line, column } = lineAndColumn(text, offset);
  return `${fileName}:${line}:${column}`;
}

function parseOrigin(origin: Origin): unknown {
  const fail = (offset: number, reason: string): never => {
    throw new InputError(placeIn(origin, offset), reason);
  };
  const top: unknown[] = [];
  const open: object[] = [top];
  let key = '';
  const put = (value: unknown, offset: number) => {
    const parent = open[open.length - 1];
    if (Array.isArray(parent)) {
      if (parent.push(value) > MOST_ITEMS)
        fail(offset, `the list has more items than the limit of ${grouped(MOST_ITEMS)}.`);
    } else if (key === '__proto__') {
      // Assignment would give it its special meaning.
      Object.defineProperty(parent, key, { value, enumerable: true });
    } else (parent as Record<string, unknown>)[key] = value;
  };
  const begin = (value: object, offset: number) => {
    put(value, offset);
    if (open.push(value) > MOST_DEPTH) fail(offset, `is nested more than ${MOST_DEPTH} deep.`);
  };
  visit(
    origin.text,
    {
      onObjectBegin: (offset) => begin({}, offset),
      onArrayBegin: (offset) => begin([], offset),
      onObjectEnd: () => void open.pop(),
      onArrayEnd: () => void open.pop(),
      onLiteralValue: put,
      onObjectProperty: (name, offset) => {
        if (Object.hasOwn(open[open.length - 1], name)) fail(offset, `${quoted(name)} is given twice.`);
        key = name;
      },
      onError: (code, offset, length) => {
        const problem = SYNTAX_PROBLEMS[printParseErrorCode(code)] ?? 'the number is malformed';
        const found = length
          ? `at ${quoted(origin.text.slice(offset, offset + length))}`
          : 'where the file ends';
        fail(offset, `not valid JSON ${found}: ${problem}.`);
      },
    },
    { allowTrailingComma: true },
  );
  return top[0];
}

/** Reads JSON that may have comments and trailing commas. `locator` can then name lines in it. */
export function parseJson(content: Uint8Array | string, fileName: string): unknown {
  checkLimit(content.length, LIMITS.textBytes, 'bytes', fileName);
  const origin = { fileName, text: decodeText(content, fileName) };
  if (origin.text.trim() === '') throw new InputError(fileName, 'is empty.');
  const value = parseOrigin(origin);
  if (isObject(value))
    for (const part of [value, ...Object.values(value)].filter(isObject)) origins.set(part, origin);
  return value;
}

function pathText(path: JsonPath): string {
  const step = (key: string | number) =>
    typeof key === 'string' && /^[\w$]{1,60}$/.test(key) ? `.${key}` : `[${quoted(key)}]`;
  return path.map(step).join('').replace(/^\./, '');
}

/** Where the value at `path` starts, or the nearest one around it when it is missing. */
function offsetOf(text: string, path: JsonPath): number {
  const tree = parseTree(text, [], { allowTrailingComma: true });
  for (let length = path.length; tree && length >= 0; length--) {
    const node = findNodeAtLocation(tree, path.slice(0, length));
    if (node) return node.parent?.type === 'property' ? node.parent.offset : node.offset;
  }
  return 0;
}

/**
 * Names places in `document`: with lines if it came from `parseJson`, and else after `source`.
 * Each call parses the file again, so call it only when there is something to report.
 */
export function locator(document: unknown, source = ''): Locate {
  return (...path) => {
    const part = isObject(document) && isObject(document[path[0]]) ? document[path[0]] : document;
    const origin = isObject(part) ? origins.get(part) : undefined;
    const file = origin ? placeIn(origin, offsetOf(origin.text, path)) : source;
    return `${file} ${pathText(path)}`.trim() || 'scene';
  };
}
