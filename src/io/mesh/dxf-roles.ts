import { InputError } from '../../core/errors.ts';
import { quoted } from '../../core/messages.ts';
import { suggestion } from '../../core/suggest.ts';
import { guessSubstance } from '../../scene/material-words.ts';
import { nameMatcher } from '../../scene/names.ts';
import {
  boxOf,
  endsOf,
  extentOf,
  lengthOf,
  type Segment,
  sidesOf,
  totalLength,
} from '../../walls/geometry.ts';
import { touching } from '../../walls/grid.ts';
import { stripsBetween } from '../../walls/strips.ts';
import type { Point, RoleReport } from '../../walls/types.ts';
import { type Meaning, meaningOf, ownName } from '../plan/names.ts';
import type { Placing, Stroke } from './dxf-lines.ts';
import type { Drawing } from './dxf-records.ts';
import type { MeshSource } from './mesh.ts';

/** The entities that have one meaning for one reason: the layer or the block that `name` names. */
export interface Part extends Pick<RoleReport, 'name' | 'kind' | 'rule'> {
  meaning: Meaning;
  strokes: Stroke[];
}

type Verdict = Omit<Part, 'strokes'>;

const FROZEN = 1;
const BROKEN_LINE = /DASH|HIDDEN|CENTER|PHANTOM|DOT|DIVIDE|BORDER|ISO\d\dW/;
const THINGS: (Meaning | undefined)[] = ['door', 'window', 'opening', 'column', 'furniture'];

export const placingsOf = (placing?: Placing): Placing[] =>
  placing ? [placing, ...placingsOf(placing.outer)] : [];

export const piecesOf = (points: Point[]): Segment[] =>
  points.slice(1).map((to, i) => ({ from: points[i], to }));

export const linesOf = (strokes: Stroke[]): Segment[] =>
  strokes
    .flatMap(({ curves, fill }) => [
      ...curves.flatMap(({ points }) => piecesOf(points)),
      ...fill.flatMap(sidesOf),
    ])
    .filter((line) => lengthOf(line) > 0);

/** A test of names against patterns, with or without the drawing that a name was bound from. */
export function matcher(patterns?: readonly string[]): (name: string) => boolean {
  const fits = nameMatcher(patterns);
  return remembered((name) => fits(name) || fits(ownName(name)));
}

function remembered<T>(find: (name: string) => T): (name: string) => T {
  const found = new Map<string, T>();
  return (name) => (found.has(name) ? found : found.set(name, find(name))).get(name)!;
}

function checkNames(strokes: Stroke[], { fileName, options, warn }: MeshSource): void {
  const placings = [...new Set(strokes.map(({ placing }) => placing))].flatMap(placingsOf);
  const layers = [...new Set([...strokes, ...placings].map(({ layer }) => layer))];
  const missing = options.layers?.find((pattern) => !layers.some(matcher([pattern])));
  if (missing !== undefined) {
    const hint =
      suggestion(missing, layers) || ` Its layers are ${layers.slice(0, 30).map(quoted).join(', ')}.`;
    throw new InputError(fileName, `has nothing on a layer ${quoted(missing)}.${hint}`);
  }
  const names = [...layers, ...new Set(placings.map(({ block }) => block))];
  const { roles = {}, exclude = [], solids = [], sheets = [] } = options;
  for (const pattern of [...Object.keys(roles), ...exclude, ...solids, ...sheets]) {
    if (!names.some(matcher([pattern])))
      warn(`${fileName}: no layer or block is named ${quoted(pattern)}.${suggestion(pattern, names)}`);
  }
}

/** Sorts a drawing's entities by what the scene says of them, their layers' states, their names and their line types. */
export function sortStrokes(strokes: Stroke[], drawing: Drawing, source: MeshSource): Part[] {
  checkNames(strokes, source);
  const { layers, exclude, roles = {}, materials = {} } = source.options;
  const [isAsked, isExcluded] = [matcher(layers), matcher(exclude)];
  const isListed = matcher(layers?.filter((name) => !name.includes('*')));
  const isMapped = matcher(Object.keys(materials).filter((name) => name !== '*'));
  const isMaterial = remembered((name) => isMapped(name) || guessSubstance(ownName(name)) !== undefined);
  // A whole name wins over a pattern, and a later one over an earlier.
  const givens = Object.entries(roles)
    .sort(([a], [b]) => Number(b.includes('*')) - Number(a.includes('*')))
    .map(([pattern, role]) => ({ fits: matcher([pattern]), role }));
  const givenTo = remembered((name) => givens.findLast(({ fits }) => fits(name))?.role);
  const named = remembered(meaningOf);
  const namesOf = (records: Drawing['layers']) =>
    new Set(records.map((record) => record.text(2).toUpperCase()));
  const frozen = namesOf(drawing.layers.filter((layer) => layer.number(70, 0) & FROZEN));
  const off = namesOf(drawing.layers.filter((layer) => layer.number(62, 1) < 0)).add('DEFPOINTS');
  const dashed = namesOf(drawing.lineTypes.filter((type) => type.numbers(49).some((dash) => dash < 0)));
  const isIn = (set: Set<string>, layer: string) =>
    set.has(layer.toUpperCase()) && !isListed(layer) && !givenTo(layer);

  const verdictOn = ({ layer, hasOwnLayer, lineType, placing, fill }: Stroke): Verdict => {
    const placings = placingsOf(placing);
    const blocks = placings.map(({ block }) => block).filter((name) => !name.startsWith('*'));
    const ofLayer = (meaning: Meaning, rule: Part['rule'], name = layer): Verdict => ({
      name,
      kind: 'layer',
      meaning,
      rule,
    });
    const ofBlock = (name: string, meaning: Meaning, rule: Part['rule']): Verdict => ({
      name,
      kind: 'block',
      meaning,
      rule,
    });
    if (isExcluded(layer) || (layers && !isAsked(layer))) return ofLayer('annotation', 'excluded');
    const excluded = blocks.find(isExcluded);
    if (excluded) return ofBlock(excluded, 'annotation', 'excluded');
    // Freezing a layer hides the whole of a block that is put on it. Turning it off hides only what is drawn on it.
    const hiding = [layer, ...placings.map((outer) => outer.layer)].find((name) => isIn(frozen, name));
    if (hiding || isIn(off, layer)) return ofLayer('annotation', 'hidden', hiding);
    const given = blocks.find(givenTo);
    if (given) return ofBlock(given, givenTo(given)!, 'given');
    if (givenTo(layer)) return ofLayer(givenTo(layer)!, 'given');

    const meaning = named(layer);
    const thing =
      meaning === 'wall' && hasOwnLayer ? undefined : blocks.find((name) => THINGS.includes(named(name)));
    const isBroken = dashed.has(lineType) || BROKEN_LINE.test(ownName(lineType));
    const sense = thing ? named(thing) : meaning;
    // A door's swing is often dashed. Anything else that is lies above, below or nowhere.
    if (
      isBroken &&
      !isListed(layer) &&
      fill.length === 0 &&
      !['door', 'opening', 'annotation'].includes(sense ?? '')
    )
      return ofLayer('annotation', 'line type');
    if (thing) return ofBlock(thing, sense!, 'name');
    if (isListed(layer) && (meaning ?? 'annotation') === 'annotation') return ofLayer('wall', 'given');
    if (meaning === 'pattern') return ofLayer(fill.length > 0 ? 'wall' : 'annotation', 'name');
    if (meaning) return ofLayer(meaning, 'name');
    if (isMaterial(layer)) return ofLayer('wall', 'given');
    // An outer block may hold a whole storey, and be named for it.
    const isSymbol = blocks.length > 0 && !hasOwnLayer && named(blocks[0]) === 'annotation';
    return isSymbol && !/floor|level|plan\b/i.test(blocks[0])
      ? ofBlock(blocks[0], 'annotation', 'name')
      : ofLayer('wall', 'default');
  };
  const parts = new Map<string, Part>();
  for (const stroke of strokes) {
    const verdict = verdictOn(stroke);
    const key = `${verdict.kind} ${verdict.meaning} ${verdict.rule} ${verdict.name}`;
    if (!parts.has(key)) parts.set(key, { ...verdict, strokes: [] });
    parts.get(key)!.strokes.push(stroke);
  }
  return [...parts.values()];
}

/** Whether lines in metres look like more of a building: long, and either in pairs or built on to its walls and within them. */
function looksBuilt(lines: Segment[], walls: Segment[]): boolean {
  const length = totalLength(lines);
  if (totalLength(lines.filter((line) => lengthOf(line) > 0.5)) < 0.6 * length) return false;
  const { from, to } = boxOf(endsOf(walls));
  const within = lines.filter((line) =>
    endsOf([line]).every((end) => end.every((value, k) => value > from[k] - 0.6 && value < to[k] + 0.6)),
  );
  const own = new Set(within);
  const builtOn = touching([...walls, ...within], 0.05)
    .filter((group) => group.some((line) => !own.has(line)))
    .flatMap((group) =>
      touching(
        group.filter((line) => own.has(line)),
        0.05,
      ),
    )
    .filter((group) => extentOf(group) >= 1.5);
  const pairs = stripsBetween(
    lines.map((line) => ({ ...line, tag: 0 })),
    0.05,
    0.45,
  ).strips;
  const paired = 2 * totalLength(pairs.filter((strip) => strip.length > 1.5));
  return Math.max(totalLength(builtOn.flat()), paired) > 0.6 * length;
}

/** Where some layers are named as walls, those whose names say nothing are walls only if they look it. */
export function sortByGeometry(parts: Part[]): void {
  const walls = linesOf(
    parts.flatMap((part) => (part.meaning === 'wall' && part.rule === 'name' ? part.strokes : [])),
  );
  if (walls.length === 0) return;
  for (const part of parts.filter(({ rule }) => rule === 'default')) {
    const lines = linesOf(part.strokes);
    if (lines.length === 0) continue;
    part.rule = 'geometry';
    if (!looksBuilt(lines, walls)) part.meaning = 'annotation';
  }
}
