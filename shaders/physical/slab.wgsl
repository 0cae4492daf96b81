// Reflection and transmission by a slab. The twin of kernels/physical/slab.ts, but for the common phase of T,
// which no power depends on. A vec4f is two complex numbers: TE, then TM.

struct Coefficients {
  reflection: vec4f,
  transmission: vec4f,
}

fn over(top: vec4f, bottom: vec4f) -> vec4f {
  return times(top, bottom * vec4f(1.0, -1.0, 1.0, -1.0)) / (bottom * bottom + bottom.yxwz * bottom.yxwz + 1e-36);
}

fn slab(sheet: Sheet, cosine: f32) -> Coefficients {
  let square = sheet.permittivity - 1.0 + cosine * cosine;
  let real = sqrt(0.5 * (length(vec2f(square, sheet.loss)) + square));
  let u = vec2f(real, -0.5 * sheet.loss / real).xyxy;
  let nepers = -2.0 * PI * sheet.thickness * u.y;
  let size = select(0.0, exp(-min(nepers, 21.0)), nepers < 21.0);
  let turns = 2.0 * sheet.thickness * u.x;
  let angle = 2.0 * PI * (turns - round(turns));
  let twice = size * size * vec2f(cos(angle), -sin(angle)).xyxy;
  let echo = select(vec4f(0.0), vec4f(1.0, 0.0, 1.0, 0.0) - twice, sheet.thickness > 0.0);

  // r = a - b and 1 - r² = 4ab, with a + b = 1. The product keeps its precision on metal, where r² is near 1.
  let outside = cosine * vec4f(1.0, 0.0, sheet.permittivity, -sheet.loss);
  let a = over(outside, outside + u);
  let b = over(u, outside + u);
  let rest = 4.0 * times(a, b);
  let bottom = echo + times(rest, twice);
  return Coefficients(times(over(a - b, bottom), echo), size * over(rest, bottom));
}
