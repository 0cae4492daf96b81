import { along, length, minus, unit, type Vector } from './algebra.ts';
import { faceAt, firstHit, heightOver, imageIn, type Plane, type Room, spanIn } from './room.ts';
import { launched, received } from './waves.ts';

export const EXACT_ORDER = 3;

export interface Job {
  room: Room;
  tx: { position: Vector; polarization: string };
  rx: { position: Vector; polarization: string };
  wavelengthM: number;
  maxOrder: number;
  longestM: number;
  /** About how far a ray goes before it has 1/e of its power. It moves the cost and the noise, and not the mean. */
  fadeM: number;
}

export interface Arrival {
  lengthM: number;
  power: number;
}

/** The mirror path that meets these planes in turn, through whatever stands between, if there is one. */
function solve({ room, tx, rx, wavelengthM }: Job, chain: Plane[]): Arrival | undefined {
  const images = [tx.position];
  for (const plane of chain) images.push(imageIn(plane, images.at(-1)!));
  const points = [rx.position];
  for (let i = chain.length - 1; i >= 0; i--) {
    const [near, far] = [heightOver(chain[i], points[0]), heightOver(chain[i], images[i + 1])];
    if (near * far >= 0) return undefined;
    points.unshift(along(points[0], minus(images[i + 1], points[0]), near / (near - far)));
    if (!faceAt(chain[i], points[0])) return undefined;
  }
  let [from, share] = [tx.position, 1];
  let wave = launched(unit(minus(points[0], from)), tx.polarization);
  for (const [i, to] of points.entries()) {
    for (const clutter of room.clutter) {
      const [enter, leave] = spanIn(clutter, from, wave.k, length(minus(to, from)));
      share *= Math.exp((enter - leave) / clutter.meanFreePathM);
    }
    for (let hit; (hit = firstHit(room, from, wave.k, length(minus(to, from))));) {
      from = along(from, wave.k, hit.distance);
      wave = hit.face.act(wave, hit.plane.normal).passed;
    }
    if (i === chain.length) break;
    const { act, material } = faceAt(chain[i], to)!;
    [from, wave] = [to, act(wave, chain[i].normal).reflected];
    share *= 1 - material.scattering ** 2;
  }
  const lengthM = length(minus(images.at(-1)!, rx.position));
  const gain = share * received(wave, rx.polarization);
  return gain > 1e-20 ? { lengthM, power: gain * (wavelengthM / (4 * Math.PI * lengthM)) ** 2 } : undefined;
}

function* everyChain(planes: Plane[], order: number, start: Plane[] = []): Generator<Plane[]> {
  yield start;
  if (start.length === order) return;
  for (const plane of planes) if (plane !== start.at(-1)) yield* everyChain(planes, order, [...start, plane]);
}

/** The straight path and the mirror paths of up to `EXACT_ORDER` reflections, by trying every chain of planes. */
export function exactPaths(job: Job): Arrival[] {
  const chains = everyChain(job.room.planes, Math.min(job.maxOrder, EXACT_ORDER));
  return [...chains].flatMap((chain) => solve(job, chain) ?? []);
}
