// Solves candidates in single precision: where each turns, and the walls on its way.

// The transmitter, the turns and the receiver; the image that each is reached from; and each bounce's facet.
var<private> corners: array<vec3f, (MOST_STEPS + 2u)>;
var<private> images: array<vec3f, (MOST_STEPS + 2u)>;
var<private> slots: array<u32, (MOST_STEPS + 2u)>;

// Finds the bounces between two corners, by the method of images. Returns the leg's length, or 0 if it has no path.
fn solveLeg(index: u32, first: u32, last: u32) -> f32 {
  images[first] = corners[first];
  for (var i = first + 1u; i < last; i++) {
    images[i] = imageInPlane(paths.items[index].steps[i - 1u], images[i - 1u]);
  }
  // The part of the whole length that lies before the corner in hand.
  var before = 1.0;
  for (var i = last - 1u; i > first; i--) {
    let plane = paths.items[index].steps[i - 1u];
    let normal = planes[plane].normal;
    let centre = planes[plane].centre;
    let ofImage = heightOver(normal, centre, images[i]);
    let ofNext = heightOver(normal, centre, corners[i + 1u]);
    if (ofImage * ofNext >= 0.0) { return 0.0; }
    let fraction = ofImage / (ofImage - ofNext);
    before *= fraction;
    // A surface gives no bounce of its own to an antenna that lies on it, or to that antenna's image.
    if (abs(ofImage) * min(before, 1.0 - before) <= 0.5 * job.skin * before) { return 0.0; }
    corners[i] = corners[i + 1u] + (images[i] - corners[i + 1u]) * (ofNext / (ofNext - ofImage));
    slots[i] = slotHolding(plane, corners[i]);
    if (slots[i] == 0u) { return 0.0; }
  }
  return distance(images[last - 1u], corners[last]);
}

// Where hops meet at a corner: just clear of the mirror or the edge, so that they do not cross it.
fn clearOf(index: u32, corner: u32) -> vec3f {
  if (corner == 0u || corner > paths.items[index].stepCount) { return corners[corner]; }
  let step = paths.items[index].steps[corner - 1u];
  if (step >= EDGE_STEP) { return corners[corner] + 8.0 * job.skin * edges[step - EDGE_STEP].outward; }
  let normal = planes[step].normal;
  let centre = planes[step].centre;
  let side = select(0.125, -0.125, heightOver(normal, centre, images[corner]) > 0.0);
  return corners[corner] + (side * job.skin - heightOver(normal, centre, corners[corner])) * normal;
}

fn liesOn(slot: u32, point: vec3f) -> bool {
  return abs(dot(normalOf(slot), point) - offsetOf(slot)) <= 0.5 * job.skin;
}

// Lists what the path meets. False if it is blocked.
fn followHops(index: u32) -> bool {
  let count = paths.items[index].stepCount;
  clearHits();
  var start = corners[0];
  for (var hop = 0u; hop <= count; hop++) {
    let end = clearOf(index, hop + 1u);
    let direction = normalize(corners[hop + 1u] - images[hop]);
    // With less than no clearance, a bounce exactly at a wall's foot cannot slip under it.
    let crossings = sortCrossings(start, end, -1e-20);
    if (crossings == MOST_CROSSINGS) { return false; }
    for (var i = 0u; i < crossings; i++) {
      if ((hop == 0u && liesOn(crossed[i], start)) || (hop == count && liesOn(crossed[i], end))) { continue; }
      if (!addPass(crossed[i], start + (end - start) * crossedAt[i], direction)) { return false; }
    }
    start = end;
    if (hop == count) { break; }
    let step = paths.items[index].steps[hop];
    if (step < EDGE_STEP) {
      if (!addReflection(slots[hop + 1u], corners[hop + 1u], direction)) { return false; }
      continue;
    }
    if (hitCount >= MOST_HITS) { return false; }
    let edge = step - EDGE_STEP;
    hits[hitCount] = Hit(corners[hop + 1u], DIFFRACT, direction, edges[edge].facet, edges[edge].axis, edge, 0u, 0u, 1.0, 0.0);
    hitCount++;
    hopStart = hitCount;
  }
  return true;
}

// Solves a candidate, and measures its path if it has one.
fn solvePath(index: u32) {
  let count = paths.items[index].stepCount;
  let start = sources[0].transmitter.position;
  let end = receivers[paths.items[index].receiver].position;
  corners[0] = start;
  corners[count + 1u] = end;
  // The corners of the first edge and the last, and the antennas' images as those see them.
  var first = 0u;
  var last = 0u;
  var near = start;
  var far = end;
  for (var i = 1u; i <= min(count, 2u); i++) {
    if (paths.items[index].steps[i - 1u] < EDGE_STEP) { continue; }
    first = select(first, i, first == 0u);
    last = i;
  }
  if (first > 0u) {
    if (first > 1u) { near = imageInPlane(paths.items[index].steps[0], start); }
    if (last < count) { far = imageInPlane(paths.items[index].steps[1], end); }
    let edge = paths.items[index].steps[first - 1u] - EDGE_STEP;
    let way = wayRound(edges[edge], edges[paths.items[index].steps[last - 1u] - EDGE_STEP], near, far);
    if (way.length == 0.0) { return; }
    corners[last] = way.second;
    corners[first] = way.first;
  }
  var total = 0.0;
  var corner = 0u;
  while (corner <= count) {
    let next = select(select(count + 1u, last, corner < last), first, corner < first);
    let leg = solveLeg(index, corner, next);
    if (leg == 0.0) { return; }
    total += leg;
    corner = next;
  }
  if (!followHops(index)) { return; }
  let departure = normalize(corners[1] - start);
  measurePath(index, total, total - distance(start, end), departure, normalize(end - images[count]));
}

@compute @workgroup_size(64) fn solvePaths(@builtin(global_invocation_id) id: vec3u) {
  let index = paths.solved + id.x;
  if (index < min(atomicLoad(&paths.count), job.pathCapacity)) { solvePath(index); }
}

@compute @workgroup_size(64) fn markSolved(@builtin(global_invocation_id) id: vec3u) {
  if (id.x == 0u) { paths.solved = min(atomicLoad(&paths.count), job.pathCapacity); }
}
