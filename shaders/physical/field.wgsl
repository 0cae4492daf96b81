// A field is two complex numbers: its parts along a unit `basis` across the ray, and along basis × direction.
// The twin of kernels/physical/field.ts, which explains each function.

fn across(axis: vec3f, direction: vec3f) -> vec3f {
  let vector = cross(axis, direction);
  let other = cross(direction, select(vec3f(0.0, 1.0, 0.0), vec3f(1.0, 0.0, 0.0), abs(direction.x) < 0.9));
  return normalize(select(vector, other, dot(vector, vector) < 1e-9));
}

fn turn(field: vec4f, cosine: f32, sine: f32) -> vec4f {
  return cosine * field + sine * vec4f(field.zw, -field.xy);
}

fn rebase(field: vec4f, basis: vec3f, direction: vec3f, other: vec3f) -> vec4f {
  return turn(field, dot(basis, other), dot(cross(basis, direction), other));
}

fn times(field: vec4f, by: vec4f) -> vec4f {
  return field * by.xxzz - field.yxwz * by.yyww * vec4f(1.0, -1.0, 1.0, -1.0);
}

fn coherency(field: vec4f) -> vec4f {
  let a = field.xy;
  let b = field.zw;
  return vec4f(dot(a, a), dot(b, b), dot(a, b), a.y * b.x - a.x * b.y);
}

fn depolarize(state: vec4f, share: f32) -> vec4f {
  return mix(state, vec4f(state.yx, -state.z, state.w), share);
}

fn sensitivity(state: vec4f) -> vec4f {
  return state * vec4f(1.0, 1.0, -2.0, 2.0);
}
