// The path in hand, and the rules that it must obey: the twin of shaders/bridge/path.wgsl.
import { facetOf, materialOf, planeOf, skin } from '../geometry';
import { combine } from '../random';
import { crossing, findCrossings, MOST_CROSSINGS } from '../trace';
import { add, dot, length, scale, splat, sub } from '../vector';
import {
  gammaMeanOf,
  gammaSdOf,
  MOST_POINTS,
  objectOf,
  order,
  receiver,
  transmittanceOf,
  transmitter,
} from './job';
import { GAMMA_PLACE, normalsAt } from './stream';
import { crossedSurface, equationOf } from './surface';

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

/** Rules (b) and (c), for the hop that leaves point `hop`. Hops must be given in their order. */
export function getsThrough(hop: i32): bool {
  if (!testsObstacles) return true;
  const from = liftedPoint(hop);
  const to = liftedPoint(hop + 1);
  const count = findCrossings(from, to, TOUCHING);
  for (let i = 0; i < count; i++) {
    if (holdsAntenna(crossing(i), hop)) continue;
    if (transmittanceOf(materialOf(crossing(i))) == 0) return false;
    const slot = crossedSurface(crossing(i), from, to);
    const transmittance = transmittanceOf(materialOf(slot));
    if (transmittance == 0 || passCount == MOST_PASSES) return false;
    passedEnergy *= transmittance;
    const side = <u32>(dot(equationOf(slot), from) < 0);
    const pass = combine(combine(objectOf(facetOf(slot)), planeOf(slot)), side);
    for (let j = 0; j < passCount; j++) if (load<u32>(<usize>(4 * j), PASSES) == pass) return false;
    store<u32>(<usize>(4 * passCount++), pass, PASSES);
  }
  return count < MOST_CROSSINGS;
}

/** The product of the bounces' γ. */
export function reflection(): f32 {
  let energy: f32 = 1;
  for (let j = 0; j < order; j++) {
    if ((j & 3) == 0) v128.store(NORMALS, normalsAt(GAMMA_PLACE + (j >> 2)));
    const material = load<i32>(<usize>(4 * j + 4), MATERIALS);
    const gamma = gammaMeanOf(material) + gammaSdOf(material) * load<f32>(<usize>(4 * (j & 3)), NORMALS);
    energy *= f32x4.extract_lane(f32x4.pmin(f32x4.pmax(splat(gamma), splat(0)), splat(1)), 0);
  }
  return energy;
}

export function pathLength(): f32 {
  let sum: f32 = 0;
  for (let hop = 0; hop <= order; hop++) sum += length(sub(pointAt(hop + 1), pointAt(hop)));
  return sum;
}
