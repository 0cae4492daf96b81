// Free bridges, and the paper's rejection sampler: the twin of shaders/bridge/free.wgsl.
import { materialOf, normalOf } from '../geometry';
import { add, dot, mul, scale, splat, sub } from '../vector';
import { BROWNIAN, FREE, MULTIPLICATIVE } from './generated';
import {
  decay,
  finishOf,
  order,
  processKind,
  reach,
  receiver,
  sampler,
  sigma,
  spread,
  tolerance,
  transmitter,
} from './job';
import { addBounce, getsThrough, pointAt, setMaterial, setPoint, staysInFront } from './path';
import { normalsAt } from './stream';
import { equationOf, isBehind, nearestSurface, surfaceDistance, trueEdges } from './surface';

function stepAt(place: i32): v128 {
  return f32x4.replace_lane(normalsAt(place), 3, 0);
}

/** Draws the whole process, then pins it (eq. 1). */
function pinProcess(): void {
  let state = splat(0);
  let value = state;
  for (let j = 1; j <= order + 1; j++) {
    state = add(scale(state, decay), scale(stepAt(j), spread));
    const time = f32x4.replace_lane(splat(<f32>j), 3, 0);
    value = scale(processKind == MULTIPLICATIVE ? scale(sub(mul(state, state), time), 0.5) : state, sigma);
    if (j <= order) setPoint(j, value);
  }
  const gap = sub(sub(receiver(), transmitter()), value);
  for (let j = 1; j <= order; j++)
    setPoint(j, add(add(transmitter(), pointAt(j)), scale(gap, <f32>j / <f32>(order + 1))));
}

/** The same law for Brownian motion a point at a time, so that a candidate can fail at its first. */
function nextBrownian(index: i32, previous: v128): v128 {
  const share: f32 = 1 / <f32>(order + 2 - index);
  const mean = add(previous, scale(sub(receiver(), previous), share));
  return add(mean, scale(stepAt(index), sigma * sqrt<f32>(1 - share)));
}

/** The nearest surface that catches a point, or 0. */
function catchingSurface(point: v128): usize {
  let slot = nearestSurface(point, -1, reach, trueEdges());
  while (slot && surfaceDistance >= tolerance * finishOf(materialOf(slot)).capture)
    slot = nearestSurface(point, surfaceDistance, reach, trueEdges());
  return slot;
}

export function proposeFree(): bool {
  if (processKind != BROWNIAN) pinProcess();
  let point = transmitter();
  for (let j = 1; j <= order; j++) {
    point = processKind == BROWNIAN ? nextBrownian(j, point) : pointAt(j);
    if (sampler == FREE) {
      setPoint(j, point);
      setMaterial(j, 0);
      continue;
    }
    const slot = catchingSurface(point);
    if (!slot || isBehind(slot, pointAt(j - 1))) return false;
    const equation = equationOf(slot);
    const foot = sub(point, scale(normalOf(slot), dot(equation, point)));
    if (addBounce(j, foot, equation, materialOf(slot)) < 0) return false;
  }
  if (sampler == FREE) return true;
  if (!staysInFront(order, receiver())) return false;
  for (let hop = 0; hop <= order; hop++) if (!getsThrough(hop)) return false;
  return true;
}
