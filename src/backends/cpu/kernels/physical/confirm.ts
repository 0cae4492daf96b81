// Solves candidates as `solvePaths` does, but mirror paths in double precision, and keeps what each path meets.
import { planeOf } from '../geometry';
import { extendChain, planeAt, RECEIVER, setEnds, solveChain, TRANSMITTER } from './chain';
import { eventAt, eventCount } from './events';
import {
  addPass,
  addReflection,
  clearHits,
  EDGE_STEP,
  Hit,
  hitCount,
  hits,
  Job,
  job,
  measurePath,
  Path,
  Paths,
  paths,
  solvePath,
} from './generated';
import {
  addScaled,
  copyPoint,
  heightOver,
  inner,
  makeUnit,
  mirrorPoint,
  mirrorVector,
  normalAt,
  POINT_BYTES,
  single,
} from './points';

const POINT = memory.data(24, 8);
const DIRECTION = memory.data(24, 8);
const LEAST_COSINE = 1e-6;

/** Measures the chain that was last solved, with the antennas where they really are. */
function measureChain(index: u32, order: i32): void {
  addScaled(DIRECTION, RECEIVER, TRANSMITTER, -1);
  const straight = makeUnit(DIRECTION);
  copyPoint(POINT, TRANSMITTER);
  for (let level = 1; level <= order; level++) mirrorPoint(POINT, POINT, planeAt(level));
  addScaled(DIRECTION, RECEIVER, POINT, -1);
  const length = makeUnit(DIRECTION);
  for (let level = order; level > 0; level--) mirrorVector(DIRECTION, planeAt(level));
  const departure = single(DIRECTION);
  copyPoint(POINT, TRANSMITTER);
  clearHits();
  for (let i = 0; i < eventCount; i++) {
    const event = eventAt(i);
    const plane = planeOf(event.slot);
    const slope = inner(normalAt(plane), DIRECTION);
    addScaled(
      POINT,
      POINT,
      DIRECTION,
      -heightOver(plane, POINT) / copysign(max(abs(slope), LEAST_COSINE), slope),
    );
    if (event.isReflection) {
      if (!addReflection(event.slot, single(POINT), single(DIRECTION))) return;
      mirrorVector(DIRECTION, plane);
    } else if (!addPass(event.slot, single(POINT), single(DIRECTION))) return;
  }
  measurePath(index, <f32>length, <f32>(length - straight), departure, single(DIRECTION));
}

/** Makes the path's steps the chain in hand. False if one of them is an edge. */
function loadChain(path: Path): bool {
  for (let level: u32 = 1; level <= path.stepCount; level++) {
    const step = load<u32>(path.steps + 4 * (level - 1));
    if (step >= EDGE_STEP) return false;
    extendChain(level, step);
  }
  return true;
}

/**
 * `ends` has the transmitter and then the receivers, as doubles. The hits of the paths found go to `listed` from
 * number `used` on, while it has room. Returns the number used after that, which may be past the room.
 */
export function confirmPaths(ends: usize, listed: usize, room: u32, used: u32): u32 {
  const all = changetype<Paths>(paths);
  const end = min(all.count, changetype<Job>(job).pathCapacity);
  for (let index = all.solved, receiver = u32.MAX_VALUE; index < end; index++) {
    const path = changetype<Path>(all.items + <usize>index * Path.BYTES);
    if (path.receiver != receiver)
      setEnds(ends, ends + <usize>((receiver = path.receiver) + 1) * POINT_BYTES);
    if (!loadChain(path)) solvePath(index);
    else if (solveChain(path.stepCount)) measureChain(index, path.stepCount);
    if (path.power == 0 || !listed) continue;
    path.firstHit = used;
    path.hitCount = load<u32>(hitCount);
    used += path.hitCount;
    if (used <= room)
      memory.copy(listed + <usize>path.firstHit * Hit.BYTES, hits, <usize>path.hitCount * Hit.BYTES);
  }
  return used;
}
