// One attempt's random numbers, four at a time: the twin of kernels/bridge/stream.ts.

// Each step of a path has its own place in the stream; these places follow them.
const BUDGET_PLACE = 64u;
const GAMMA_PLACE = 65u;

// Two keys, since 2^32 candidates are too few to hold a fair sample of the rarest paths.
var<private> streamKeys: vec2u;

fn openStream(first: u32, second: u32) {
  streamKeys = vec2u(first, second);
}

fn hashes(value: vec4u) -> vec4u {
  var x = (value ^ (value >> vec4u(16u))) * 0x7feb352du;
  x = (x ^ (x >> vec4u(15u))) * 0x846ca68bu;
  return x ^ (x >> vec4u(16u));
}

fn bitsAt(place: u32) -> vec4u {
  let counters = streamKeys.x + place * 0x78dde6e4u + vec4u(0u, 0x9e3779b9u, 0x3c6ef372u, 0xdaa66d2bu);
  return hashes(hashes(counters) ^ vec4u(streamKeys.y));
}

fn toUniforms(bits: vec4u) -> vec4f {
  return (vec4f(bits >> vec4u(9u)) + 0.5) * (1.0 / 8388608.0);
}

// A whole number below `count`, evenly: the high word of the product.
fn toIndex(bits: u32, count: u32) -> u32 {
  let middle = (bits >> 16u) * (count & 0xffffu) + (((bits & 0xffffu) * (count & 0xffffu)) >> 16u);
  let other = (bits & 0xffffu) * (count >> 16u) + (middle & 0xffffu);
  return (bits >> 16u) * (count >> 16u) + (middle >> 16u) + (other >> 16u);
}

// Natural logarithms of positive numbers. The built-in one may differ too much between devices.
fn logarithms(x: vec4f) -> vec4f {
  let exponent = (bitcast<vec4i>(x) - 0x3f3504f3) >> vec4u(23u);
  let mantissa = bitcast<vec4f>(bitcast<vec4i>(x) - exponent * 0x800000);
  let s = (mantissa - 1.0) / (mantissa + 1.0);
  let s2 = s * s;
  return vec4f(exponent) * 0.6931471805599453 + s * (((2.0 / 7.0 * s2 + 0.4) * s2 + 2.0 / 3.0) * s2 + 2.0);
}

fn tailQuantiles(w: vec4f) -> vec4f {
  let x = sqrt(max(w, vec4f(0.0))) - 3.0;
  var p = (-0.000200214257 * x + 0.000100950558) * x + 0.00134934322;
  p = ((p * x - 0.00367342844) * x + 0.00573950773) * x - 0.0076224613;
  return ((p * x + 0.00943887047) * x + 1.00167406) * x + 2.83297682;
}

// Standard normal numbers, by Giles's polynomials for the inverse error function.
fn normalsAt(place: u32) -> vec4f {
  let u = toUniforms(bitsAt(place));
  let w = -logarithms(u * 4.0 * (1.0 - u));
  let x = w - 2.5;
  var p = (2.81022636e-8 * x + 3.43273939e-7) * x - 3.5233877e-6;
  p = ((p * x - 4.39150654e-6) * x + 0.00021858087) * x - 0.00125372503;
  p = ((p * x - 0.00417768164) * x + 0.246640727) * x + 1.50140941;
  return select(p, tailQuantiles(w), w >= vec4f(5.0)) * ((u - 0.5) * 2.8284271247461903);
}
