import type { Clutter } from '../../src/scene/types.ts';
import { add, along, dot, minus, polar, scale, tilted, times, type Vector } from './algebra.ts';
import { type Arrival, EXACT_ORDER, type Job } from './images.ts';
import { firstHit, type Hit, spanIn } from './room.ts';
import { horizontal, launched, powerOf, received, turned, type Wave } from './waves.ts';

const WIDEST_SPHERE_M = 0.4;
/** A ray is split or dropped at random to keep it near this power, so that late windows get their share of rays. */
const usualPower = ({ fadeM }: Job, travelledM: number) => Math.max(1e-3, Math.exp(-travelledM / fadeM));

type Random = () => number;

/** What leaves an event: a wave of any strength, the share of the power that it stands for, and how it left. */
interface Leaving {
  wave: Wave;
  share: number;
  reflects: boolean;
  scatters: boolean;
}

const anyDirection = (random: Random) => tilted([0, 0, 1], 2 * random() - 1, 2 * Math.PI * random());

function offSurface(wave: Wave, { face, plane }: Hit, random: Random): Leaving {
  const { scattering, depolarization, backscatter = 0 } = face.material;
  const { reflected, passed } = face.act(wave, plane.normal);
  const [back, on] = [powerOf(reflected) / powerOf(wave), powerOf(passed) / powerOf(wave)];
  const mirror = (1 - scattering ** 2) * back;
  const share = on + back + backscatter * (1 - back - on);
  const pick = random() * share;
  if (pick < on) return { wave: passed, share, reflects: false, scatters: false };
  if (pick < on + mirror) return { wave: reflected, share, reflects: true, scatters: false };
  const outward = scale(plane.normal, -Math.sign(dot(plane.normal, wave.k)));
  const k = tilted(outward, Math.sqrt(random()), 2 * Math.PI * random());
  const [h, v] = turned(wave, horizontal(wave.k)).parts;
  const [cosine, sine] = [
    Math.sqrt(1 - depolarization),
    Math.sqrt(depolarization) * Math.sign(random() - 0.5),
  ];
  const parts: Wave['parts'] = [add(times(h, [cosine, 0]), v, sine), add(times(v, [cosine, 0]), h, -sine)];
  return { wave: { k, u: horizontal(k), parts }, share, reflects: true, scatters: true };
}

/** Henyey-Greenstein scattering, with the polarization forgotten. */
function offClutter(wave: Wave, { albedo, forwardness: g }: Clutter, random: Random): Leaving {
  const even = 2 * random() - 1;
  const cosine = g === 0 ? even : (1 + g * g - ((1 - g * g) / (1 + g * even)) ** 2) / (2 * g);
  const k = tilted(wave.k, cosine, 2 * Math.PI * random());
  const parts = [polar(Math.cos(2 * Math.PI * random()), 0)];
  parts.push(polar(Math.sqrt(1 - parts[0][0] ** 2), 2 * Math.PI * random()));
  return {
    wave: { k, u: horizontal(k), parts: parts as Wave['parts'] },
    share: albedo,
    reflects: false,
    scatters: true,
  };
}

/** The next thing that a ray meets. Each volume of clutter draws its own free path, and the shortest wins. */
function nextEvent({ room }: Job, from: Vector, wave: Wave, random: Random) {
  const hit = firstHit(room, from, wave.k);
  let [distance, met]: [number, Clutter | undefined] = [hit?.distance ?? Infinity, undefined];
  for (const clutter of room.clutter) {
    const [enter, leave] = spanIn(clutter, from, wave.k, distance);
    const free = enter - clutter.meanFreePathM * Math.log(random());
    if (free < leave) [distance, met] = [free, clutter];
  }
  return { distance, leaving: met ? offClutter(wave, met, random) : hit && offSurface(wave, hit, random) };
}

/** The largest sphere round the receiver that no surface cuts, as far as a thousand rays can tell. */
export function sphereRadius({ room, rx }: Job, random: Random): number {
  const clear = Array.from(
    { length: 1000 },
    () => firstHit(room, rx.position, anyDirection(random))?.distance ?? Infinity,
  );
  return Math.min(WIDEST_SPHERE_M, ...clear);
}

/**
 * Follows one ray, and reports the power that it brings by paths that are not exact, as if it were alone. The
 * mean intensity in a sphere round the receiver is the length of ray inside it, over its volume.
 */
export function followRay(
  job: Job,
  radius: number,
  random: Random,
  arrive: (arrival: Arrival) => void,
): void {
  const { tx, rx, wavelengthM, maxOrder, longestM } = job;
  const perMetre = wavelengthM ** 2 / (4 * Math.PI) / ((4 / 3) * Math.PI * radius ** 3);
  const follow = (
    from: Vector,
    wave: Wave,
    power: number,
    travelled: number,
    order: number,
    hasScattered: boolean,
  ) => {
    const { distance, leaving } = nextEvent(job, from, wave, random);
    const toward = minus(rx.position, from);
    const nearest = dot(toward, wave.k);
    const missSquared = dot(toward, toward) - nearest ** 2;
    const half = Math.sqrt(radius ** 2 - missSquared);
    const chord = Math.min(distance, nearest + half) - Math.max(0, nearest - half);
    if ((hasScattered || order > EXACT_ORDER) && chord > 0) {
      const caught = received(wave, rx.polarization) / powerOf(wave);
      // From a mirror ray's image to the sphere's centre, so that its path keeps its own delay.
      const lengthM = Math.sqrt((travelled + nearest) ** 2 + missSquared);
      arrive({ lengthM, power: power * caught * chord * perMetre });
    }
    const [onwardM, onwardOrder] = [travelled + distance, order + Number(leaving?.reflects)];
    if (!leaving || onwardOrder > maxOrder || onwardM > longestM) return;
    const copies = (power * leaving.share) / usualPower(job, onwardM);
    const [to, isScattered] = [along(from, wave.k, distance), hasScattered || leaving.scatters];
    for (let i = random(); i < copies; i++)
      follow(to, leaving.wave, usualPower(job, onwardM), onwardM, onwardOrder, isScattered);
  };
  follow(tx.position, launched(anyDirection(random), tx.polarization), 1, 0, 0, false);
}
