// The twin of kernels/physical/bins.ts. A bin is a 128-bit fixed-point number, lowest word first, whose lowest
// bit is 2^-96. Integer sums do not depend on the order of the threads, and these span 385 dB.

@group(0) @binding(6) var<storage, read_write> bins: array<atomic<u32>>;

// Adds to one word of a bin, and returns the carry.
fn addWord(index: u32, value: u32) -> u32 {
  if (value == 0u) { return 0u; }
  return u32(atomicAdd(&bins[index], value) > ~value);
}

// Adds a path's power. The last bin takes all that comes too late.
fn deposit(pathLength: f32, power: f32) {
  if (!(power > 1e-21)) { return; }
  let straight = distance(job.receiver.position, job.transmitter.position);
  let bin = u32(clamp((pathLength - straight) * job.binsPerMetre, 0.0, f32(job.binCount)));
  // The float's 24 bits, and the place of the lowest of them.
  let bits = bitcast<u32>(min(power, 1e9));
  let mantissa = (bits & 0x7fffffu) | 0x800000u;
  let place = (bits >> 23u) - (127u + 23u - 96u);
  var value = mantissa << (place & 31u);
  var above = (mantissa >> 1u) >> (31u - (place & 31u));
  for (var word = place >> 5u; word < 4u; word++) {
    value = above + addWord(4u * bin + word, value);
    above = 0u;
  }
}
