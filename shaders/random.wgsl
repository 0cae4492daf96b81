// Counter-based random numbers: the twin of kernels/random.ts.

fn hash(value: u32) -> u32 {
  var x = (value ^ (value >> 16u)) * 0x7feb352du;
  x = (x ^ (x >> 15u)) * 0x846ca68bu;
  return x ^ (x >> 16u);
}

// The key of the child stream number `index` of `key`.
fn combine(key: u32, index: u32) -> u32 {
  return hash(key ^ hash(index + 0x9e3779b9u));
}

// In (0, 1), from the top 23 bits, so that it is exact in single precision on every backend.
fn toUniform(bits: u32) -> f32 {
  return (f32(bits >> 9u) + 0.5) / 8388608.0;
}
