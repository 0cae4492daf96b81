// Squares on surfaces, seen along the axis that is nearest to the normal.

// Cells are this many times as deep as they are wide.
const CELL_DEPTH = 2.0;

// 0, 1 or 2.
fn nearestAxis(normal: vec3f) -> u32 {
  let size = abs(normal);
  return select(select(0u, 2u, size.z > size.x), 1u, size.y > size.x && size.y >= size.z);
}

// A vector's parts from an axis on, round to the one before it.
fn fromAxis(vector: vec3f, axis: u32) -> vec3f {
  return select(select(vector, vector.zxy, axis == 2u), vector.yzx, axis == 1u);
}

// The way in the surface's plane, in cells, from a place to a spot of its square. All are `fromAxis`.
fn toSpot(place: vec3f, facing: vec3f, spot: vec3f) -> vec3f {
  let aside = (floor(place) + spot - place) * vec3f(0.0, 1.0, 1.0);
  return aside - vec3f(dot(aside, facing) / facing.x, 0.0, 0.0);
}

// The key of the square on one side of a surface. `shift` moves the grid, in cells.
fn cellOf(position: vec3f, normal: vec3f, size: f32, shift: vec3f) -> u32 {
  let axis = nearestAxis(normal);
  let place = fromAxis(position, axis) / size + shift;
  let facing = fromAxis(normal, axis);
  // The plane's depth at the square's centre, which all its points in the square agree on.
  let depth = floor((place.x + toSpot(place, facing, vec3f(0.5)).x) / CELL_DEPTH);
  let corner = floor(place);
  let layer = 8u * u32(i32(depth)) + 2u * axis + u32(facing.x < 0.0);
  return combine(u32(i32(corner.y)) * 0x10001u + layer * 0x9e3779b1u, u32(i32(corner.z)));
}
