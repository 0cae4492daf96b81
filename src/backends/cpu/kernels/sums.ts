// Sums that many rays add to: the twin of shaders/sums.wgsl. One thread needs no atomics, so each is a double.
import { bins, Sum } from './physical/generated';

export function addToBin(index: u32, value: f32): void {
  const address = bins + <usize>index * Sum.BYTES;
  store<f64>(address, load<f64>(address) + <f64>value);
}

export function binValue(index: u32): f32 {
  return <f32>load<f64>(bins + <usize>index * Sum.BYTES);
}
