// The surface under a point: the twin of kernels/bridge/surface.ts.

// How far the point was from `nearestSurface`'s facet.
var<private> surfaceDistance: f32;

// A facet's plane, as its normal and minus its offset.
fn equationOf(slot: u32) -> vec4f {
  return vec4f(normalOf(slot), -offsetOf(slot));
}

// Whether a point is on the inner side of a solid's face, which reflects on its outer side alone.
fn isBehind(slot: u32, point: vec4f) -> bool {
  return isSolid(slot) && dot(equationOf(slot), point) * dot(outwardOf(slot), normalOf(slot)) < 0.0;
}

// The share of the way along a hop at which it crosses a facet's plane.
fn crossingShare(slot: u32, start: vec4f, end: vec4f) -> f32 {
  let before = dot(equationOf(slot), start);
  return abs(before) / max(abs(before - dot(equationOf(slot), end)), 1e-20);
}

fn spans(first: u32, x: f32, margin: f32) -> vec4<bool> {
  return (row(first) <= vec4f(x + margin)) & (row(first + 1u) >= vec4f(x - margin));
}

fn norms(x: vec4f, y: vec4f, z: vec4f) -> vec4f {
  return sqrt(x * x + y * y + z * z);
}

// Which of a packet's facets hold a point's foot, at least `inset` metres inside their grown edges.
fn holds(packet: u32, point: vec3f, inset: f32) -> vec4<bool> {
  let u = rowsDot(packet + 4u, point) + row(packet + 7u);
  let v = rowsDot(packet + 8u, point) + row(packet + 11u);
  let du = array(row(packet + 4u), row(packet + 5u), row(packet + 6u));
  let dv = array(row(packet + 8u), row(packet + 9u), row(packet + 10u));
  let uInset = norms(du[0], du[1], du[2]) * inset;
  let vInset = norms(dv[0], dv[1], dv[2]) * inset;
  let ofTriangle = u + v + norms(du[0] + dv[0], du[1] + dv[1], du[2] + dv[2]) * inset;
  let limit = row(packet + 12u);
  let far = select(max(u + uInset, v + vInset), ofTriangle, limit == vec4f(1.0));
  return (u >= uInset) & (v >= vInset) & (far <= vec4f(1.0)) & (limit > vec4f(0.0));
}

// The inset that takes a packed facet back to its true edges, so that areas count truly in a fine mesh.
fn trueEdges() -> f32 {
  return 2.0 * scene.skin;
}

// The facet that is truly on top where a hop crosses `slot`'s plane. Facets are grown a little, which would
// otherwise let a hop through the wall just beside a door.
fn crossedSurface(slot: u32, start: vec4f, end: vec4f) -> u32 {
  let point = (start + (end - start) * crossingShare(slot, start, end)).xyz;
  if (holds(slot >> 2u, point, trueEdges())[slot & 3u]) { return slot; }
  let top = nearestSurface(point, -1.0, 0.5 * scene.skin, trueEdges(), false);
  return select(slot, top, top != 0u);
}

// The slot of the nearest facet that a point drops perpendicularly onto, from further than `beyond` and no
// further than `within`, or 0. Of facets that overlap, the later one wins.
fn nearestSurface(point: vec3f, beyond: f32, within: f32, inset: f32, ofSolids: bool) -> u32 {
  var stack: array<i32, STACK_SIZE>;
  var top = 1;
  var best = within;
  var bestSlot = 0u;
  while (top > 0) {
    top--;
    let child = stack[top];
    if (child >= 0) {
      let node = 8u * u32(child);
      let inside = spans(node, point.x, best) & spans(node + 2u, point.y, best) & spans(node + 4u, point.z, best);
      let children = bitcast<vec4i>(scene.rows[node + 6u]);
      for (var lane = 0; lane < 4; lane++) {
        stack[top] = children[lane];
        top += i32(inside[lane]);
      }
      continue;
    }
    let packet = packetOf(child);
    let distances = abs(heights(packet, point));
    let inRange = (distances > vec4f(beyond)) & (distances <= vec4f(best));
    if (!any(inRange)) { continue; }
    let met = inRange & holds(packet, point, inset);
    for (var lane = 0u; lane < 4u; lane++) {
      let slot = 4u * packet + lane;
      if (!met[lane] || (ofSolids && !isSolid(slot))) { continue; }
      if (distances[lane] < best || (distances[lane] == best && (bestSlot == 0u || facetOf(slot) > facetOf(bestSlot)))) {
        best = distances[lane];
        bestSlot = slot;
      }
    }
  }
  surfaceDistance = best;
  return bestSlot;
}

// Whether a point just off a sheet is in a solid that stands on it.
fn isUnderSolid(point: vec4f) -> bool {
  let face = nearestSurface(point.xyz, -1.0, 0.5 * scene.skin, trueEdges(), true);
  return face != 0u && isBehind(face, point);
}
