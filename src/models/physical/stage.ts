import { packedGeometry, toLocal } from '../../scene/packed/index.ts';
import type { Antenna } from '../../scene/types.ts';
import type { Link, Run } from '../types.ts';
import type { Band } from './band.ts';
import type { Stage } from './records.ts';
import { validityWarning } from './materials.ts';

export function stageOf({ scene, timing }: Run, { tx, rx }: Link): Stage {
  const began = performance.now();
  const geometry = packedGeometry(scene.surfaces);
  timing.setupMs += performance.now() - began;
  const local = (antenna: Antenna) => ({ ...antenna, position: toLocal(geometry, antenna.position) });
  return { geometry, materials: scene.materials, ends: { tx: local(tx), rx: local(rx) } };
}

/** Tells where the materials' figures, or the search for exact paths, do not reach as far as the settings. */
export function warnOfLimits(
  { scene, settings, warn }: Run,
  band: Band,
  planes: number,
  exactOrder: number,
  fate: string,
): void {
  const validity = validityWarning(scene.materials, band.lowGhz, band.highGhz);
  if (validity) warn(validity);
  if (exactOrder < settings.specularOrder) {
    warn(
      `There are too many planes, ${planes}, to try every mirror path past order ${exactOrder}. Those of higher orders ${fate}`,
    );
  }
}
