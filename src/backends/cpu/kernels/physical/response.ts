// Sums over frequency for the path in hand. `blocks` is a run of the blocks that `pathField` takes.
import { add, dot, splat } from '../vector';
import { POLARIZATION_BOTH, POLARIZATION_H } from './antenna';
import { receiver } from './job';
import { cosTurns, productImaginary, productReal, sinTurns, squaredSize } from './lanes';
import { pathField, PORTS } from './path';

function firstPort(): usize {
  return receiver.polarization == POLARIZATION_H ? PORTS + 32 : PORTS;
}

function endPort(): usize {
  return firstPort() + (receiver.polarization == POLARIZATION_BOTH ? 64 : 32);
}

/** The power received, summed over the frequencies. */
export function pathPower(blocks: usize, count: i32, blockBytes: usize): f32 {
  let sum = splat(0);
  for (let i = 0; i < count; i++) {
    pathField(blocks + <usize>i * blockBytes);
    for (let port = firstPort(); port < endPort(); port += 32)
      sum = add(sum, squaredSize(v128.load(port), v128.load(port, 16)));
  }
  return dot(sum, splat(1));
}

/**
 * Adds the path's a(f)·exp(-j2πf·delay) to a spectrum: for each port, `4·count` real parts and then as many
 * imaginary ones. The delay's phase starts at `turns` and grows by `turnsPerStep`.
 */
export function addSpectrum(
  blocks: usize,
  count: i32,
  blockBytes: usize,
  turns: f64,
  turnsPerStep: f64,
  out: usize,
): void {
  const rowBytes = (<usize>count) << 4;
  const lanes = f32x4.mul(f32x4(0, -1, -2, -3), splat(<f32>turnsPerStep));
  for (let i = 0; i < count; i++, turns += 4 * turnsPerStep) {
    pathField(blocks + <usize>i * blockBytes);
    const phase = add(lanes, splat(<f32>(nearest(turns) - turns)));
    const cosine = cosTurns(phase);
    const sine = sinTurns(phase);
    let real = out + ((<usize>i) << 4);
    for (let port = firstPort(); port < endPort(); port += 32, real += 2 * rowBytes) {
      const imaginary = real + rowBytes;
      v128.store(real, add(v128.load(real), productReal(v128.load(port), v128.load(port, 16), cosine, sine)));
      v128.store(
        imaginary,
        add(v128.load(imaginary), productImaginary(v128.load(port), v128.load(port, 16), cosine, sine)),
      );
    }
  }
}
