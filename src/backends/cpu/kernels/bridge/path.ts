// The path in hand, and the rules that it must obey: the twin of shaders/bridge/path.wgsl.
import { facetOf, isSolid, materialOf, planeOf, skin } from '../geometry';
import { combine } from '../random';
import { crossing, findCrossings, MOST_CROSSINGS } from '../trace';
import { add, dot, length, scale, splat, sub } from '../vector';
import { finishOf, MOST_POINTS, objectOf, order, receiver, transmitter } from './job';
import { GAMMA_PLACE, normalsAt } from './stream';
import { crossedSurface, crossingShare, equationOf, isBehind, isUnderSolid } from './surface';

const MOST_PASSES = 64;
/** A hop that ends exactly on another plane crosses it. Otherwise a bounce in a corner could slip through a wall. */
const TOUCHING: f32 = -1e-20;

const POINTS = memory.data(16 * MOST_POINTS, 16);
/** Each bounce's plane, turned to face the side that the path is on. Zero at the antennas. */
const FACES = memory.data(16 * MOST_POINTS, 16);
const MATERIALS = memory.data(4 * MOST_POINTS, 16);
const PASSES = memory.data(4 * MOST_PASSES, 16);
const NORMALS = memory.data(16, 16);

/** The share of the energy that the surfaces passed so far let through. */
export let passedEnergy: f32 = 1;
let passCount = 0;
let testsObstacles = true;

export function pointAt(index: i32): v128 {
  return v128.load(<usize>(16 * index), POINTS);
}

export function setPoint(index: i32, point: v128): void {
  v128.store(<usize>(16 * index), point, POINTS);
}

function faceAt(index: i32): v128 {
  return v128.load(<usize>(16 * index), FACES);
}

export function setMaterial(index: i32, material: i32): void {
  store<i32>(<usize>(4 * index), material, MATERIALS);
}

export function beginPath(withObstacles: bool): void {
  setPoint(0, transmitter());
  setPoint(order + 1, receiver());
  v128.store(<usize>(16 * (order + 1)), splat(0), FACES);
  passedEnergy = 1;
  passCount = 0;
  testsObstacles = withObstacles;
}

/** Rule (a), for a point that follows bounce `index`. */
export function staysInFront(index: i32, point: v128): bool {
  return index == 0 || dot(faceAt(index), point) > 0.5 * skin;
}

/** Adds a bounce. Gives the side that it is on, 0 above its plane and 1 below, or -1 if it breaks rule (a). */
export function addBounce(index: i32, point: v128, equation: v128, material: i32): i32 {
  const height = dot(equation, pointAt(index - 1));
  if (abs(height) <= 0.5 * skin || !staysInFront(index - 1, point)) return -1;
  setPoint(index, point);
  setMaterial(index, material);
  v128.store(<usize>(16 * index), v128.xor(equation, v128.and(splat(height), splat(-0.0))), FACES);
  return <i32>(height < 0);
}

/** A bounce raised just off its surface, so that the hops join into a line that no wall lets through. */
export function liftedPoint(index: i32): v128 {
  return add(pointAt(index), scale(f32x4.replace_lane(faceAt(index), 3, 0), 0.125 * skin));
}

function holdsAntenna(slot: usize, hop: i32): bool {
  const equation = equationOf(slot);
  if (hop == 0 && abs(dot(equation, transmitter())) <= 0.5 * skin) return true;
  return hop == order && abs(dot(equation, receiver())) <= 0.5 * skin;
}

/** The last face of a solid that a hop crosses before `slot`, or before its end if that is 0. Gives 0 for none. */
function faceBefore(slot: usize, count: i32, from: v128, to: v128, hop: i32): usize {
  const share: f32 = slot ? crossingShare(slot, from, to) : 2;
  let found: usize = 0;
  let latest: f32 = -1;
  for (let i = 0; i < count; i++) {
    if (crossing(i) == slot || !isSolid(crossing(i)) || holdsAntenna(crossing(i), hop)) continue;
    const at = crossingShare(crossing(i), from, to);
    if (at >= share || at <= latest) continue;
    found = crossing(i);
    latest = at;
  }
  return found;
}

/**
 * Whether a hop pays for one of its crossings: a sheet, or the face by which it comes out of the air into solids.
 * One that starts inside them pays on its way out.
 */
export function isPaid(index: i32, count: i32, from: v128, to: v128, hop: i32): bool {
  const slot = crossing(index);
  if (!isSolid(slot)) return true;
  const before = faceBefore(slot, count, from, to, hop);
  return !before || (isBehind(before, from) && !isBehind(slot, from));
}

/** Rules (b) to (d), for the hop that leaves point `hop`. Hops must be given in their order. */
export function getsThrough(hop: i32): bool {
  if (!testsObstacles) return true;
  const from = liftedPoint(hop);
  const to = liftedPoint(hop + 1);
  const count = findCrossings(from, to, TOUCHING);
  for (let i = 0; i < count; i++) {
    if (holdsAntenna(crossing(i), hop)) continue;
    if (finishOf(materialOf(crossing(i))).transmittance == 0) return false;
    if (!isPaid(i, count, from, to, hop)) continue;
    const slot = crossedSurface(crossing(i), from, to);
    const transmittance = finishOf(materialOf(slot)).transmittance;
    if (transmittance == 0 || passCount == MOST_PASSES) return false;
    passedEnergy *= transmittance;
    const side = <u32>(dot(equationOf(slot), from) < 0);
    const pass = combine(combine(objectOf(facetOf(slot)), planeOf(slot)), side);
    for (let j = 0; j < passCount; j++) if (load<u32>(<usize>(4 * j), PASSES) == pass) return false;
    store<u32>(<usize>(4 * passCount++), pass, PASSES);
  }
  if (hop == order || passCount == 0) return count < MOST_CROSSINGS;
  const last = faceBefore(0, count, from, to, hop);
  // Leaving one solid may still leave the hop in another that touches it.
  return count < MOST_CROSSINGS && (!last || (isBehind(last, from) && !isUnderSolid(to)));
}

/** The product of the bounces' γ. */
export function reflection(): f32 {
  let energy: f32 = 1;
  for (let j = 0; j < order; j++) {
    if ((j & 3) == 0) v128.store(NORMALS, normalsAt(GAMMA_PLACE + (j >> 2)));
    const finish = finishOf(load<i32>(<usize>(4 * j + 4), MATERIALS));
    const gamma = finish.gammaMean + finish.gammaSd * load<f32>(<usize>(4 * (j & 3)), NORMALS);
    energy *= f32x4.extract_lane(f32x4.pmin(f32x4.pmax(splat(gamma), splat(0)), splat(1)), 0);
  }
  return energy;
}

export function pathLength(): f32 {
  let sum: f32 = 0;
  for (let hop = 0; hop <= order; hop++) sum += length(sub(pointAt(hop + 1), pointAt(hop)));
  return sum;
}
