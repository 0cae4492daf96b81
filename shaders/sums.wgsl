// Sums that many threads add to: the twin of kernels/sums.ts. Each is a 64-bit fixed-point number below 256, whose
// lowest bit is 2^-56. Integer sums do not depend on the order of the threads.

const HIGH_STEPS = 16777216.0;
const LOW_STEPS = 4294967296.0;

fn addToBin(index: u32, value: f32) {
  let steps = min(value, 255.0) * HIGH_STEPS;
  let low = u32((steps - floor(steps)) * LOW_STEPS);
  let high = u32(steps) + u32(atomicAdd(&bins[index].low, low) > ~low);
  if (high != 0u) { atomicAdd(&bins[index].high, high); }
}

fn binValue(index: u32) -> f32 {
  return (f32(atomicLoad(&bins[index].high)) + f32(atomicLoad(&bins[index].low)) / LOW_STEPS) / HIGH_STEPS;
}
