// Counter-based random numbers: the twin of shaders/random.wgsl.

export function hash(value: u32): u32 {
  let x = (value ^ (value >> 16)) * 0x7feb352d;
  x = (x ^ (x >> 15)) * 0x846ca68b;
  return x ^ (x >> 16);
}

/** The key of the child stream number `index` of `key`. */
export function combine(key: u32, index: u32): u32 {
  return hash(key ^ hash(index + 0x9e3779b9));
}

/** In (0, 1), from the top 23 bits, so that it is exact in single precision on every backend. */
export function toUniform(bits: u32): f32 {
  return (<f32>(<i32>(bits >> 9)) + 0.5) * <f32>(1.0 / 8388608);
}
