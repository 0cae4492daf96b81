import { InputError } from '../../core/errors.ts';
import { quoted } from '../../core/messages.ts';
import { add, cross, dot, norm, normalize, scale, subtract, type Vec3, vectorAt } from '../../math/vector.ts';
import { shown } from '../../scene/limits.ts';
import { guessSubstance } from '../../scene/material-words.ts';
import { nameMatcher } from '../../scene/names.ts';
import { convexHull } from '../../scene/shape/hull.ts';
import { boundsOf, normalOf } from '../../scene/triangles.ts';
import { materialsOf } from './ifc-materials.ts';
import { type IfcModel, withIfcModel } from './ifc-model.ts';
import { Mesh, type MeshSource } from './mesh.ts';

const LEVEL = /^Ifc(Slab|Roof|Covering)/;
const FURNITURE = /^Ifc(Furnishing|Furniture|SystemFurniture)/;
const FABRIC =
  /^Ifc(Wall|CurtainWall|Column|Beam|Member|Plate|Door|Window|Stair|Ramp|Chimney|BuildingElementPart)/;
/** Elements that are holes, or are inside others. Nobody misses them. */
const NOTHING = /^Ifc(Opening|Virtual|Voiding|SurfaceFeature|Reinforcing|Tendon|ElementAssembly)/;
/** Levels that are nearer together than this, such as the top of a slab and of its screed, are not storeys. */
const LEAST_STOREY_M = 2;
/** A door or window that is deeper than this is a bay or a porch. */
const DEEPEST_LEAF_M = 0.6;

interface Storey {
  name: string;
  level: number;
}

/** A test of whether something that runs from one z to another belongs to the storey that was asked for. */
function storeyTest(
  storeys: Storey[],
  { options: { storey }, fileName }: MeshSource,
): (low: number, high: number, isLevel: boolean) => boolean {
  if (storey === undefined) return () => true;
  const named = storeys.find(
    ({ name }) => typeof storey === 'string' && name.toLowerCase() === storey.toLowerCase(),
  );
  const floor = (named ?? (/^\d+$/.test(String(storey)) ? storeys[Number(storey)] : undefined))?.level;
  if (floor === undefined) {
    const list = storeys
      .slice(0, 40)
      .map(({ name }, i) => `${i} ${quoted(name)}`)
      .join(', ');
    throw new InputError(
      fileName,
      `has no storey ${quoted(storey)}. ${list ? `Its storeys are ${list}` : 'It has none'}.`,
    );
  }
  const ceiling = storeys.find(({ level }) => level >= floor + LEAST_STOREY_M)?.level ?? Infinity;
  // The slabs below and above bound a storey. The walls below and above only touch it.
  return (low, high, isLevel) =>
    isLevel ? low < ceiling + 0.1 && high > floor - 0.3 : low < ceiling - 0.5 && high > floor + 0.3;
}

/** One sheet in place of a door or window with its frame, handles and hinges, if it is flat. */
function leafOf(corners: Float64Array): Vec3[] | undefined {
  const normals = Array.from({ length: corners.length / 9 }, (_, t) => normalOf(corners, t));
  const largest = normals.reduce((best, normal, t) => (norm(normal) > norm(normals[best]) ? t : best), 0);
  const [origin, normal] = [vectorAt(corners, 9 * largest), normalize(normals[largest])];
  const u = normalize(subtract(vectorAt(corners, 9 * largest + 3), origin));
  const v = cross(normal, u);
  const local = Array.from({ length: corners.length / 3 }, (_, i) => {
    const offset = subtract(vectorAt(corners, 3 * i), origin);
    return [u, v, normal].map((axis) => Number(dot(offset, axis).toFixed(5)));
  });
  const { min, max } = boundsOf(local.flat());
  if (!(max[2] - min[2] <= Math.min(DEEPEST_LEAF_M, max[0] - min[0], max[1] - min[1]))) return undefined;
  // The leaf or the pane has most of the area, and so says where the sheet stands.
  const weights = normals.map((each) => Math.abs(dot(each, normal)));
  const middle =
    weights.reduce((sum, weight, t) => sum + weight * local[3 * t][2], 0) / weights.reduce((a, b) => a + b);
  return convexHull(local).map(([x, y]) =>
    [scale(u, x), scale(v, y), scale(normal, middle)].reduce(add, origin),
  );
}

/** The elements to read. Warns of the kinds that are left out, unless `layers` or `exclude` has named them. */
function elementsOf(model: IfcModel, { options, fileName, warn }: MeshSource): number[] {
  const [isAsked, isExcluded] = [nameMatcher(options.layers), nameMatcher(options.exclude)];
  const skipped = new Map<string, number>();
  const elements = model.all('IfcElement').filter((element) => {
    const kind = model.classOf(element);
    if (NOTHING.test(kind) || (options.doors === 'open' && kind.startsWith('IfcDoor'))) return false;
    if ([LEVEL, FURNITURE, FABRIC].some((kinds) => kinds.test(kind)) || isAsked(kind)) return true;
    if (!isExcluded(kind)) skipped.set(kind, 1 + (skipped.get(kind) ?? 0));
    return false;
  });
  if (skipped.size > 0 && !options.layers) {
    const tally = [...skipped].map(([kind, count]) => `${count} ${kind}`).join(', ');
    warn(`${fileName}: skipped ${tally}. To read every kind, set the mesh's "layers" to ["*"].`);
  }
  return elements;
}

function meshOf(model: IfcModel, source: MeshSource): Mesh {
  const { fileName, warn } = source;
  const mesh = new Mesh(fileName);
  const unit = model.unit();
  const storeys = model
    .all('IfcBuildingStorey')
    .map((storey) => ({ name: model.text(storey, 'Name'), level: unit * model.levelOf(storey) }))
    .sort((a, b) => a.level - b.level);
  mesh.storeys = storeys.map(({ name }) => name);
  if (storeys.length > 0)
    mesh.notes.push(
      `Storeys: ${storeys.map(({ name, level }, i) => `${i} ${quoted(name)} at z = ${shown([level])}`).join(', ')}.`,
    );
  const [isInStorey, materialOf] = [storeyTest(storeys, source), materialsOf(model, unit)];
  const failed: number[] = [];
  model.forEachShape(elementsOf(model, source), (element, corners) => {
    const kind = model.classOf(element);
    if (
      corners.length === 0 &&
      model.numbers(element, 'Representation').length > 0 &&
      /^Ifc(Wall|Slab|Column)/.test(kind)
    )
      failed.push(element);
    const { min, max } = boundsOf(corners);
    if (corners.length === 0 || !isInStorey(min[2], max[2], LEVEL.test(kind))) return;
    const { name, entry } = materialOf(element);
    const parts = [kind, model.text(element, 'Name')];
    const [isDoor, isWindow] = [kind.startsWith('IfcDoor'), kind.startsWith('IfcWindow')];
    // A window's material is its frame's.
    const usual = isWindow
      ? 'glass'
      : isDoor || FURNITURE.test(kind)
        ? (guessSubstance(name, parts[1]) ?? 'wood')
        : undefined;
    const tag = usual ? mesh.tag('', parts, undefined, usual) : mesh.tag(name, parts, entry);
    const leaf = (isDoor || isWindow) && leafOf(corners);
    if (leaf) {
      mesh.labels[tag].isSheet = true;
      mesh.triangles.addPolygon(leaf, tag);
    } else {
      for (let corner = 0; corner < corners.length / 3; corner += 3)
        mesh.triangles.add(corners, corner, corner + 1, corner + 2, tag);
    }
  });
  if (failed.length > 0) {
    warn(
      `${fileName}: no shape could be made of ${failed.length} walls, slabs or columns, such as #${failed[0]} ${quoted(model.text(failed[0], 'Name'))}.`,
    );
  }
  if (mesh.triangles.count === 0)
    throw new InputError(fileName, 'has no walls, slabs or other parts of a building with a shape.');
  return mesh;
}

/** An IFC model's fabric and furniture, in metres whatever the file's unit. */
export const readIfc = (source: MeshSource): Promise<Mesh> =>
  withIfcModel(source, (model) => meshOf(model, source));
