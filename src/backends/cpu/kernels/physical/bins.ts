// The twin of shaders/physical/bins.wgsl.
import { length, sub } from '../vector';
import { job, receiver, transmitter } from './job';

let bins: usize = 0;
let straight: f32 = 0;

/** Sums into `binCount + 1` doubles at `address`, from the receiver's straight-line delay. */
export function useBins(address: usize): void {
  bins = address;
  straight = length(sub(receiver.position, transmitter.position));
}

/** Adds a path's power. The last bin takes all that comes too late. */
export function deposit(pathLength: f32, power: f32): void {
  const bin = min(max<f32>(0, (pathLength - straight) * job.binsPerMetre), <f32>job.binCount);
  const address = bins + ((<usize>(<i32>bin)) << 3);
  store<f64>(address, load<f64>(address) + <f64>power);
}
