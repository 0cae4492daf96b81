// The twin of kernels/physical/antenna.ts.

const POLARIZATION_H = 1u;
const POLARIZATION_BOTH = 2u;

struct Antenna {
  position: vec3f,
  xAxis: vec3f,
  yAxis: vec3f,
  zAxis: vec3f,
  @align(16) table: u32,
  rows: u32,
  columns: u32,
  polarization: u32,
}

@group(0) @binding(3) var<storage, read> patterns: array<f32>;

fn gainAt(antenna: Antenna, line: u32, column: u32) -> f32 {
  return patterns[antenna.table + line * antenna.columns + column % antenna.columns];
}

// The power gain towards a direction.
fn gain(antenna: Antenna, direction: vec3f) -> f32 {
  if (antenna.rows == 0u) { return 1.0; }
  let x = dot(direction, antenna.xAxis) + 1e-12;
  let y = dot(direction, antenna.yAxis);
  let down = acos(clamp(dot(direction, antenna.zAxis), -1.0, 1.0)) / PI * f32(antenna.rows - 1u);
  let around = (atan2(y, x) / (2.0 * PI) + 1.0) * f32(antenna.columns);
  let line = min(u32(down), antenna.rows - 2u);
  let column = u32(around);
  let upper = mix(gainAt(antenna, line, column), gainAt(antenna, line, column + 1u), fract(around));
  let lower = mix(gainAt(antenna, line + 1u, column), gainAt(antenna, line + 1u, column + 1u), fract(around));
  return max(0.0, mix(upper, lower, down - f32(line)));
}
