import type { Vec3 } from './vector.ts';

/** A frame's x, y and z in the scene's, after yaw about z, pitch about the turned y and roll about the turned x. */
export function axesOf(orientationDeg: Vec3): Vec3[] {
  const clean = (value: number) => (Math.abs(value) < 1e-15 ? 0 : value);
  const [cy, cp, cr] = orientationDeg.map((angle) => clean(Math.cos((angle * Math.PI) / 180)));
  const [sy, sp, sr] = orientationDeg.map((angle) => clean(Math.sin((angle * Math.PI) / 180)));
  return [
    [cy * cp, sy * cp, -sp],
    [cy * sp * sr - sy * cr, sy * sp * sr + cy * cr, cp * sr],
    [cy * sp * cr + sy * sr, sy * sp * cr - cy * sr, cp * cr],
  ];
}
