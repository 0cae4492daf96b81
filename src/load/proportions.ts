import { scale, subtract, type Vec3 } from '../math/vector.ts';
import { grouped } from '../scene/limits.ts';
import type { MeshReport } from './meshes.ts';
import { METRES_PER_UNIT, type Unit, UNITS } from '../scene/schema.ts';

const USUAL_HEIGHT_M = 2.8;
const USUAL_PLAN_M = 12;
/** How much worse, as a logarithm, a metric unit may fit and still be the likelier one. */
const METRIC_BIAS = 0.5;

type Shape = Pick<MeshReport, 'min' | 'max'> & Partial<MeshReport>;

/** A size such as `6 × 4 × 2.8 m`. */
export const sizeText = (size: readonly number[]): string =>
  `${size.map((side) => (side >= 1000 ? grouped(Math.round(side)) : Number(side.toPrecision(4)))).join(' × ')} m`;

/** The sides that come from the file: a plan's height does not, and a mesh of a bare floor has none. */
const sidesOf = ({ min, max, isPlan, file }: Shape) =>
  subtract(max, min).slice(0, isPlan || (file && min[2] === max[2]) ? 2 : 3);

/** The unit that would make a room of something far too large or small for one, and the factor that it brings. */
function likelyUnit(shape: Shape): { unit: Unit; factor: number } | undefined {
  const sides = sidesOf(shape);
  const [least, most] = [Math.min(...sides), Math.max(...sides)];
  const isPlan = sides.length === 2;
  const isTooLarge = isPlan ? least > 150 || most > 1000 : least > 60;
  if (!isTooLarge && !(shape.file && most < 1)) return undefined;
  const misfit = (factor: number) =>
    Math.abs(Math.log(isPlan ? (most * factor) / USUAL_PLAN_M : (least * factor) / USUAL_HEIGHT_M));
  const [best] = UNITS.map((unit) => ({ unit, factor: METRES_PER_UNIT[unit] / (shape.scale ?? 1) }))
    .map((choice) => ({
      ...choice,
      cost: misfit(choice.factor) + (choice.unit.endsWith('m') ? 0 : METRIC_BIAS),
    }))
    .sort((a, b) => a.cost - b.cost);
  return best.factor === 1 || !Number.isFinite(best.cost) ? undefined : best;
}

/** Says which unit a mesh or a scene is likely in, if its size is not that of a building. */
function unitWarning(shape: Shape): string | undefined {
  const likely = likelyUnit(shape);
  if (!likely) return undefined;
  const sides = sidesOf(shape);
  const cure = shape.file ? `set its unit to "${likely.unit}"` : 'give its lengths in metres';
  return (
    `${shape.file ?? 'The scene'} measures ${sizeText(sides)}. Its unit is likely ${likely.unit}, which would make it ` +
    `${sizeText(sides.map((side) => side * likely.factor))}. If so, ${cure}.`
  );
}

/** Says so if a mesh looks like a room on its side: as deep as a room is high, and much taller than that. */
function upWarning(mesh: MeshReport): string | undefined {
  if (mesh.isPlan) return undefined;
  const factor = likelyUnit(mesh)?.factor ?? 1;
  const [min, max] = [mesh.min, mesh.max].map((corner) => scale(corner, factor));
  const [width, depth, height]: Vec3 = subtract(max, min);
  // Floors are drawn at zero, which settles it for sizes that either axis could have.
  const hasFloorInY = Math.min(Math.abs(min[1]), Math.abs(max[1])) < 0.3 && min[2] < -1;
  const isOnItsSide = hasFloorInY
    ? depth <= 15 && (height > 1.1 * depth || max[2] < 0.3)
    : depth <= 6 && height > Math.max(3.5, 1.1 * depth);
  if (depth < 2 || !isOnItsSide) return undefined;
  const other = mesh.up === 'z' ? 'y' : 'z';
  return (
    `${mesh.file} may be lying on its side. Its up axis is likely ${other}, which would make it ` +
    `${sizeText([width, height, depth])} rather than ${sizeText([width, depth, height])}. If so, set "up" to "${other}".`
  );
}

/** Warnings about the unit and the up axis of the meshes that set the scene's size, or of the scene itself. */
export function proportionWarnings(scene: Shape, meshes: MeshReport[]): string[] {
  const longest = ({ min, max }: Shape) => Math.max(...subtract(max, min));
  const rooms = meshes.filter((mesh) => longest(mesh) >= longest(scene) / 2);
  const warnings =
    rooms.length > 0
      ? rooms.flatMap((mesh) => (mesh.plan || mesh.storeys ? [] : [unitWarning(mesh), upWarning(mesh)]))
      : [unitWarning(scene)];
  return warnings.filter((warning) => warning !== undefined);
}
