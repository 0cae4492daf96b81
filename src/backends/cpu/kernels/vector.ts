// A vector is the first three lanes of a v128, with zero in the fourth.

export function vec3(x: f32, y: f32, z: f32): v128 {
  return f32x4(x, y, z, 0);
}

export function splat(value: f32): v128 {
  return f32x4.splat(value);
}

export function add(a: v128, b: v128): v128 {
  return f32x4.add(a, b);
}

export function sub(a: v128, b: v128): v128 {
  return f32x4.sub(a, b);
}

export function mul(a: v128, b: v128): v128 {
  return f32x4.mul(a, b);
}

export function scale(a: v128, factor: f32): v128 {
  return f32x4.mul(a, f32x4.splat(factor));
}

export function xOf(a: v128): f32 {
  return f32x4.extract_lane(a, 0);
}

export function yOf(a: v128): f32 {
  return f32x4.extract_lane(a, 1);
}

export function zOf(a: v128): f32 {
  return f32x4.extract_lane(a, 2);
}

export function wOf(a: v128): f32 {
  return f32x4.extract_lane(a, 3);
}

export function allX(a: v128): v128 {
  return v128.shuffle<f32>(a, a, 0, 0, 0, 0);
}

export function allY(a: v128): v128 {
  return v128.shuffle<f32>(a, a, 1, 1, 1, 1);
}

export function allZ(a: v128): v128 {
  return v128.shuffle<f32>(a, a, 2, 2, 2, 2);
}

/** Over all four lanes. */
export function dot(a: v128, b: v128): f32 {
  const product = mul(a, b);
  const pairs = add(product, v128.shuffle<f32>(product, product, 2, 3, 0, 1));
  return xOf(add(pairs, v128.shuffle<f32>(pairs, pairs, 1, 0, 3, 2)));
}

export function cross(a: v128, b: v128): v128 {
  const turned = sub(
    mul(a, v128.shuffle<f32>(b, b, 1, 2, 0, 3)),
    mul(b, v128.shuffle<f32>(a, a, 1, 2, 0, 3)),
  );
  return v128.shuffle<f32>(turned, turned, 1, 2, 0, 3);
}

export function length(a: v128): f32 {
  return sqrt<f32>(dot(a, a));
}

export function normalize(a: v128): v128 {
  return scale(a, 1 / length(a));
}
