// Elementary functions of four numbers at once, good to a few roundings. WGSL's own sin and cos may be off by 0.0005.

// sin(2π·turns).
fn sinTurns(turns: vec4f) -> vec4f {
  let near = turns - round(turns);
  let size = abs(near);
  let folded = min(size, 0.5 - size);
  let x = select(folded, -folded, near < vec4f(0.0)) * (2.0 * PI);
  let x2 = x * x;
  // Taylor's series to the eleventh power, on a quarter of a turn.
  let high = (x2 * (-1.0 / 39916800.0) + 1.0 / 362880.0) * x2 - 1.0 / 5040.0;
  return x * (((high * x2 + 1.0 / 120.0) * x2 - 1.0 / 6.0) * x2 + 1.0);
}

// exp(j2π·turns).
fn phasor(turns: vec4f) -> Complex {
  return Complex(sinTurns(0.25 - abs(turns - round(turns))), sinTurns(turns));
}

// The cosine and the sine of one angle, in x and y.
fn circle(turns: f32) -> vec4f {
  return sinTurns(vec4f(turns + 0.25, turns, 0.0, 0.0));
}

// exp(-x) for x ≥ 0, and exactly 0 once it is too small for its fourth power to be a normal number.
fn decay(x: vec4f) -> vec4f {
  let halvings = min(x, vec4f(80.0)) * 1.4426950408889634;
  let whole = round(halvings);
  let y = (whole - halvings) * 0.6931471805599453;
  let high = ((y * (1.0 / 720.0) + 1.0 / 120.0) * y + 1.0 / 24.0) * y + 1.0 / 6.0;
  let power = bitcast<vec4f>(vec4i(127.0 - whole) << vec4u(23u));
  return select(vec4f(0.0), (((high * y + 0.5) * y + 1.0) * y + 1.0) * power, x < vec4f(21.0));
}

fn realLanes(value: vec4f) -> Complex {
  return Complex(value, vec4f(0.0));
}

fn plus(a: Complex, b: Complex) -> Complex {
  return Complex(a.re + b.re, a.im + b.im);
}

fn minus(a: Complex, b: Complex) -> Complex {
  return Complex(a.re - b.re, a.im - b.im);
}

fn scaled(a: Complex, factor: vec4f) -> Complex {
  return Complex(a.re * factor, a.im * factor);
}

fn product(a: Complex, b: Complex) -> Complex {
  return Complex(a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re);
}

fn squaredSize(a: Complex) -> vec4f {
  return a.re * a.re + a.im * a.im;
}

fn inverseOf(a: Complex) -> Complex {
  let factor = 1.0 / (squaredSize(a) + 1e-36);
  return Complex(a.re * factor, -a.im * factor);
}

// The root whose real part is not negative.
fn squareRoot(a: Complex) -> Complex {
  let re = sqrt(0.5 * (sqrt(squaredSize(a)) + a.re) + 1e-30);
  return Complex(re, 0.5 * a.im / re);
}

fn sumOf(value: vec4f) -> f32 {
  return dot(value, vec4f(1.0));
}
