// An antenna's pattern, and the axes that polarization is measured about.

fn gainAt(antenna: Antenna, row: u32, column: u32) -> f32 {
  return lookupFloat(antenna.table + row * antenna.columns + column % antenna.columns);
}

// The power gain towards a direction.
fn gain(antenna: Antenna, direction: vec3f) -> f32 {
  if (antenna.rows == 0u) { return 1.0; }
  let x = dot(direction, antenna.xAxis);
  let y = dot(direction, antenna.yAxis);
  let down = angleOf(sqrt(x * x + y * y), dot(direction, antenna.zAxis)) / PI * f32(antenna.rows - 1u);
  var around = 0.0;
  if (antenna.columns > 1u) { around = angleOf(y, x) / (2.0 * PI) * f32(antenna.columns); }
  let row = min(u32(down), antenna.rows - 2u);
  let column = u32(around);
  let right = around - f32(column);
  let upper = gainAt(antenna, row, column) * (1.0 - right) + gainAt(antenna, row, column + 1u) * right;
  let lower = gainAt(antenna, row + 1u, column) * (1.0 - right) + gainAt(antenna, row + 1u, column + 1u) * right;
  return max(0.0, upper + (lower - upper) * (down - f32(row)));
}

// From 0 to 2π. WGSL leaves atan2 free to be wrong where x is 0.
fn angleOf(y: f32, x: f32) -> f32 {
  let angle = atan2(y, select(x, 1e-30, abs(x) < 1e-30));
  return select(angle, angle + 2.0 * PI, angle < 0.0);
}

// The unit vector along axis × direction: φ about an antenna's axis, or the TE direction about a normal.
fn across(axis: vec3f, direction: vec3f) -> vec3f {
  var side = cross(axis, direction);
  if (dot(side, side) < 1e-9) {
    side = cross(direction, select(vec3f(0.0, 1.0, 0.0), vec3f(1.0, 0.0, 0.0), abs(direction.x) < 0.9));
  }
  return normalize(side);
}

// The part of two powers, H and V, that an antenna's ports take.
fn portPower(antenna: Antenna, h: f32, v: f32) -> f32 {
  return select(h, 0.0, antenna.polarization == 0u) + select(v, 0.0, antenna.polarization == POLARIZATION_H);
}
