// Rays and segments against the scene: the twin of kernels/trace.ts. src/scene/packed describes the layouts.

struct Scene {
  firstPacket: u32,
  skin: f32,
  // The nodes, eight rows each, then the packets, sixteen rows each.
  @align(16) rows: array<vec4u>,
}

@group(0) @binding(0) var<storage, read> scene: Scene;

const STACK_SIZE = 80;
const MOST_CROSSINGS = 32u;

// The children still to visit. It is not a local, since WGSL would clear that on every call.
var<private> traversal: array<i32, STACK_SIZE>;
// How far `closestHit`'s ray went.
var<private> hitDistance: f32;
// The slots that `findCrossings` found.
var<private> crossings: array<u32, MOST_CROSSINGS>;

fn row(index: u32) -> vec4f {
  return bitcast<vec4f>(scene.rows[index]);
}

// A slot is four times a packet's first row, plus a facet's lane. It is never 0.

fn wordOf(slot: u32, index: u32) -> u32 {
  return scene.rows[(slot >> 2u) + index][slot & 3u];
}

fn normalOf(slot: u32) -> vec3f {
  return bitcast<vec3f>(vec3u(wordOf(slot, 0u), wordOf(slot, 1u), wordOf(slot, 2u)));
}

fn facetOf(slot: u32) -> u32 {
  return wordOf(slot, 13u);
}

fn planeOf(slot: u32) -> u32 {
  return wordOf(slot, 14u);
}

fn tagsOf(slot: u32) -> u32 {
  return wordOf(slot, 15u);
}

fn materialOf(slot: u32) -> u32 {
  return tagsOf(slot) & 0xfffu;
}

fn wallOf(slot: u32) -> u32 {
  return (tagsOf(slot) >> 12u) & 0xfffu;
}

// Whether the facet is a face of a solid, and not a sheet.
fn isSolid(slot: u32) -> bool {
  return (tagsOf(slot) & (1u << 24u)) != 0u;
}

// The normal on the side that the facet is wound anticlockwise from: out of a solid.
fn outwardOf(slot: u32) -> vec3f {
  return normalOf(slot) * select(1.0, -1.0, (tagsOf(slot) & (1u << 25u)) != 0u);
}

// The plane is the points p with `normalOf · p = offsetOf`.
fn offsetOf(slot: u32) -> f32 {
  return bitcast<f32>(wordOf(slot, 3u));
}

fn packetOf(child: i32) -> u32 {
  return scene.firstPacket + 16u * u32(~child);
}

fn rowsDot(first: u32, v: vec3f) -> vec4f {
  return row(first) * v.x + row(first + 1u) * v.y + row(first + 2u) * v.z;
}

// The signed distances of a point from a packet's four planes.
fn heights(packet: u32, point: vec3f) -> vec4f {
  return rowsDot(packet, point) - row(packet + 3u);
}

// One coordinate of four facets, at two distances along a ray for each.
fn acrossFacets(first: u32, origin: vec3f, direction: vec3f, t: vec4f, other: vec4f) -> array<vec4f, 2> {
  let rows = mat3x4f(row(first), row(first + 1u), row(first + 2u));
  let start = rows * origin + row(first + 3u);
  return array(start + rows * direction * t, start + rows * direction * other);
}

// Whether a packet's facets hold the points at either of two distances along a ray, one facet a lane.
fn isInside(packet: u32, origin: vec3f, direction: vec3f, t: vec4f, other: vec4f) -> vec4<bool> {
  let u = acrossFacets(packet + 4u, origin, direction, t, other);
  let v = acrossFacets(packet + 8u, origin, direction, t, other);
  let most = row(packet + 12u);
  let atFirst = (min(u[0], v[0]) >= vec4f(0.0)) & (max(u[0], v[0]) <= vec4f(1.0)) & (u[0] + v[0] <= most);
  return atFirst | ((min(u[1], v[1]) >= vec4f(0.0)) & (max(u[1], v[1]) <= vec4f(1.0)) & (u[1] + v[1] <= most));
}

// Small enough that no box test overflows, since WGSL need not have infinity.
fn reciprocal(direction: vec3f) -> vec3f {
  return 1.0 / select(direction, vec3f(1e-12), abs(direction) < vec3f(1e-12));
}

// Where a ray enters each of a node's boxes, grown by `margin`, or -1 for those that it misses within `reach`.
fn enterBoxes(node: u32, origin: vec3f, inverse: vec3f, reach: f32, margin: f32) -> vec4f {
  let back = vec3u(inverse < vec3f(0.0));
  let near = node + vec3u(0u, 2u, 4u) + back;
  let far = node + vec3u(1u, 3u, 5u) - back;
  let ahead = origin + margin * sign(inverse);
  let behind = origin - margin * sign(inverse);
  let enter = max(
    max((row(near.x) - ahead.x) * inverse.x, (row(near.y) - ahead.y) * inverse.y),
    max((row(near.z) - ahead.z) * inverse.z, vec4f(0.0)));
  let leave = min(
    min((row(far.x) - behind.x) * inverse.x, (row(far.y) - behind.y) * inverse.y),
    min((row(far.z) - behind.z) * inverse.z, vec4f(reach)));
  return select(vec4f(-1.0), enter, enter <= leave);
}

// The slot of the first facet that a ray meets within `reach`, or 0. The ray stops one skin short of it.
// Surfaces whose planes are within `clearance` of the origin are passed over.
fn closestHit(origin: vec3f, direction: vec3f, reach: f32, clearance: f32) -> u32 {
  let inverse = reciprocal(direction);
  traversal[0] = 0;
  var top = 1;
  var best = reach;
  var bestSlot = 0u;
  while (top > 0) {
    top--;
    let child = traversal[top];
    if (child >= 0) {
      let node = 8u * u32(child);
      let enter = enterBoxes(node, origin, inverse, best, 0.0);
      let children = bitcast<vec4i>(scene.rows[node + 6u]);
      // The nearest child is stacked last, and so visited first.
      var nearest = -1.0;
      var nearestChild = 0;
      for (var lane = 0; lane < 4; lane++) {
        if (enter[lane] < 0.0) { continue; }
        let isNearer = nearest < 0.0 || enter[lane] < nearest;
        traversal[top] = select(children[lane], nearestChild, isNearer);
        top += i32(nearest >= 0.0);
        nearestChild = select(nearestChild, children[lane], isNearer);
        nearest = select(nearest, enter[lane], isNearer);
      }
      traversal[top] = nearestChild;
      top += i32(nearest >= 0.0);
      continue;
    }
    let packet = packetOf(child);
    let height = heights(packet, origin);
    let slope = rowsDot(packet, direction);
    let perHeight = -1.0 / select(slope, vec4f(1e-20), abs(slope) < vec4f(1e-20));
    let atPlane = height * perHeight;
    let atSkin = max(atPlane - scene.skin * abs(perHeight), vec4f(0.0));
    let ahead = (atPlane > vec4f(0.0)) & (atSkin <= vec4f(best)) & (abs(height) > vec4f(clearance));
    let met = ahead & isInside(packet, origin, direction, atPlane, atSkin);
    for (var lane = 0u; lane < 4u; lane++) {
      if (!met[lane]) { continue; }
      let slot = 4u * packet + lane;
      // Overlapping facets share their plane's numbers, so they tie exactly, and the later one wins.
      if (atSkin[lane] < best || (atSkin[lane] == best && bestSlot != 0u && facetOf(slot) > facetOf(bestSlot))) {
        best = atSkin[lane];
        bestSlot = slot;
      }
    }
  }
  hitDistance = best;
  return bestSlot;
}

// Finds the surfaces that a segment passes through, one facet a plane, in no order, and returns their number,
// which stops at MOST_CROSSINGS. A plane within `clearance` of either end is touched and not crossed.
fn findCrossings(start: vec3f, end: vec3f, clearance: f32) -> u32 {
  let inverse = reciprocal(end - start);
  traversal[0] = 0;
  var top = 1;
  var count = 0u;
  while (top > 0) {
    top--;
    let child = traversal[top];
    if (child >= 0) {
      let enter = enterBoxes(8u * u32(child), start, inverse, 1.0, 0.0);
      let children = bitcast<vec4i>(scene.rows[8u * u32(child) + 6u]);
      for (var lane = 0; lane < 4; lane++) {
        traversal[top] = children[lane];
        top += i32(enter[lane] >= 0.0);
      }
      continue;
    }
    let packet = packetOf(child);
    let before = heights(packet, start);
    let after = heights(packet, end);
    // With no clearance, the last test leaves out unused lanes and a segment that lies in a plane.
    let straddles = (min(before, after) < vec4f(-clearance)) & (max(before, after) > vec4f(clearance)) & (before != after);
    if (!any(straddles)) { continue; }
    let fraction = before / select(vec4f(1.0), before - after, straddles);
    let met = straddles & isInside(packet, start, end - start, fraction, fraction);
    for (var lane = 0u; lane < 4u; lane++) {
      if (!met[lane]) { continue; }
      let slot = 4u * packet + lane;
      var place = 0u;
      while (place < count && planeOf(crossings[place]) != planeOf(slot)) { place++; }
      if (place == MOST_CROSSINGS) { return place; }
      if (place == count) {
        count++;
      } else if (facetOf(crossings[place]) > facetOf(slot)) {
        continue;
      }
      crossings[place] = slot;
    }
  }
  return count;
}

// The slot of one of the facets that `findCrossings` found.
fn crossing(index: u32) -> u32 {
  return crossings[index];
}

// The slot of the latest facet of a plane that holds a point, or 0.
fn slotHolding(plane: u32, point: vec3f) -> u32 {
  traversal[0] = 0;
  var top = 1;
  var found = 0u;
  while (top > 0) {
    top--;
    let child = traversal[top];
    if (child >= 0) {
      let enter = enterBoxes(8u * u32(child), point, vec3f(1e12), 0.0, 0.0);
      let children = bitcast<vec4i>(scene.rows[8u * u32(child) + 6u]);
      for (var lane = 0; lane < 4; lane++) {
        traversal[top] = children[lane];
        top += i32(enter[lane] >= 0.0);
      }
      continue;
    }
    let packet = packetOf(child);
    let holding = isInside(packet, point, vec3f(0.0), vec4f(0.0), vec4f(0.0));
    for (var lane = 0u; lane < 4u; lane++) {
      let slot = 4u * packet + lane;
      if (holding[lane] && planeOf(slot) == plane && (found == 0u || facetOf(slot) > facetOf(found))) { found = slot; }
    }
  }
  return found;
}
