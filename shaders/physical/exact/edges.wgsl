// Candidates for diffracted paths: by one edge, by two in a row, and by an edge and a mirror.

const MOST_TAKEN_EDGES = 16u;

// A path's way round one edge, or two that are parallel.
struct Way {
  first: vec3f,
  // 0 if there is none.
  length: f32,
  second: vec3f,
}

// How far along an edge's line a point is, in w, and its offset from that line.
fn aboutEdge(edge: Edge, point: vec3f) -> vec4f {
  let offset = point - edge.start;
  let distanceAlong = dot(offset, edge.axis);
  return vec4f(offset - distanceAlong * edge.axis, distanceAlong);
}

fn isOutside(edge: Edge, offset: vec3f) -> bool {
  return edge.n > 1.999 || max(dot(offset, edge.first.normal), dot(offset, edge.last.normal)) > 0.0;
}

// Keller's law: unfolded about the edges, the path is straight. For one edge, give it twice.
fn wayRound(edge: Edge, other: Edge, start: vec3f, end: vec3f) -> Way {
  let near = aboutEdge(edge, start);
  let far = aboutEdge(other, end);
  let gap = aboutEdge(edge, other.start);
  let before = length(near.xyz);
  let between = length(gap.xyz);
  let after = length(far.xyz);
  let flat = before + between + after;
  let rise = dot(end - start, edge.axis);
  let alongFirst = near.w + rise * before / max(flat, job.skin);
  let first = edge.start + alongFirst * edge.axis;
  let second = first + gap.xyz + edge.axis * (rise * between / max(flat, job.skin));
  let alongSecond = dot(second - other.start, other.axis);
  let isOn = min(alongFirst, alongSecond) >= 0.0 && alongFirst < edge.length && alongSecond < other.length;
  let isSeen = min(before, after) > 8.0 * job.skin && isOutside(edge, near.xyz) && isOutside(other, far.xyz);
  return Way(first, select(0.0, sqrt(flat * flat + rise * rise), isOn && isSeen), second);
}

// The product of two points' heights over a face's plane.
fn heightsOver(edge: Edge, normal: vec3f, start: vec3f, end: vec3f) -> f32 {
  return heightOver(normal, edge.start, start) * heightOver(normal, edge.start, end);
}

// How much longer a way is than the straight path, or than the bounce off a face, whichever is nearer to it.
fn detourOf(edge: Edge, start: vec3f, end: vec3f, way: f32) -> f32 {
  let heights = max(heightsOver(edge, edge.first.normal, start, end), heightsOver(edge, edge.last.normal, start, end));
  return max(0.0, way - sqrt(dot(end - start, end - start) + 4.0 * max(0.0, heights)));
}

// The share of the power that a knife edge sends along a detour, roughly.
fn knifeShare(detour: f32) -> f32 {
  return 1.0 / (4.0 + 8.0 * PI * PI * detour / job.wavelength);
}

// The power gain of a way round one edge with no walls on it, roughly, over (λ/4π)². It is 0 if there is no way.
fn promiseOf(edge: Edge, start: vec3f, end: vec3f, longest: f32) -> f32 {
  let near = aboutEdge(edge, start);
  let far = aboutEdge(edge, end);
  let before = length(near.xyz);
  let after = length(far.xyz);
  let flat = before + after;
  let onEdge = near.w * after + far.w * before;
  if (onEdge < 0.0 || onEdge >= edge.length * flat) { return 0.0; }
  let squared = flat * flat + (far.w - near.w) * (far.w - near.w);
  if (squared >= longest * longest || !isOutside(edge, near.xyz) || !isOutside(edge, far.xyz)) { return 0.0; }
  return knifeShare(detourOf(edge, start, end, sqrt(squared))) / squared;
}

// The same for the way on over one of the edge's faces, which both antennas have to be behind.
fn promiseOver(edge: Edge, face: Face, start: vec3f, end: vec3f, longest: f32) -> f32 {
  if (face.partner == 0u) { return 0.0; }
  if (max(heightOver(face.normal, edge.start, start), heightOver(face.normal, edge.start, end)) >= 0.0) { return 0.0; }
  let way = wayRound(edge, edges[face.partner - 1u], start, end);
  if (way.length == 0.0 || way.length >= longest) { return 0.0; }
  let middle = distance(way.first, way.second);
  let firstDetour = distance(start, way.first) + middle - distance(start, way.second);
  let secondDetour = distance(end, way.second) + middle - distance(end, way.first);
  return 4.0 * knifeShare(max(0.0, firstDetour)) * knifeShare(max(0.0, secondDetour)) / (way.length * way.length);
}

// A step of 0 here is none; a plane is one more than its index.
fn listSteps(receiver: u32, first: u32, second: u32) {
  let index = newPath(receiver, 1u + u32(second != 0u));
  if (index == job.pathCapacity) { return; }
  paths.items[index].steps[0] = select(first - 1u, first, first >= EDGE_STEP);
  paths.items[index].steps[1] = select(second - 1u, second, second >= EDGE_STEP);
}

// What a promise is set against: the strongest path so far, but no less than a hundredth of free space. Nor is it
// more than free space gives at 3 m, or antennas side by side would hear no edge.
fn yardstickOf(receiver: u32, straight: f32) -> f32 {
  let unit = job.wavelength / (4.0 * PI);
  let strongest = bitcast<f32>(atomicLoad(&receivers[receiver].strongest)) / (unit * unit);
  return min(max(strongest, 0.01 / (straight * straight)), 1.0 / 9.0);
}

struct Taken {
  promise: f32,
  first: u32,
  second: u32,
}

// With `job.mostEdges`: the most promising ways so far, best first.
var<private> taken: array<Taken, MOST_TAKEN_EDGES>;
var<private> takenCount: u32;
var<private> leastPromise: f32;

fn offer(receiver: u32, promise: f32, first: u32, second: u32) {
  if (promise <= leastPromise) { return; }
  if (job.mostEdges == 0u) {
    listSteps(receiver, first, second);
    return;
  }
  takenCount = min(takenCount + 1u, job.mostEdges);
  var place = takenCount - 1u;
  for (; place > 0u && taken[place - 1u].promise < promise; place--) { taken[place] = taken[place - 1u]; }
  taken[place] = Taken(promise, first, second);
  if (takenCount == job.mostEdges) { leastPromise = taken[takenCount - 1u].promise; }
}

@compute @workgroup_size(64) fn findEdges(@builtin(global_invocation_id) id: vec3u) {
  let receiver = id.x / job.lanes;
  if (receiver >= job.receiverCount) { return; }
  let start = sources[0].transmitter.position;
  let end = receivers[receiver].position;
  let straight = distance(start, end);
  let longest = straight + min(job.exactSpan, job.span);
  leastPromise = job.edgeFloor * yardstickOf(receiver, straight);
  takenCount = 0u;
  for (var index = id.x % job.lanes; index < job.edgeCount; index += job.lanes) {
    let edge = edges[index];
    let middle = edge.start + 0.5 * edge.length * edge.axis;
    if (distance(start, middle) + distance(end, middle) > longest + edge.length) { continue; }
    let own = EDGE_STEP | index;
    offer(receiver, promiseOf(edge, start, end, longest), own, 0u);
    offer(receiver, promiseOver(edge, edge.first, start, end, longest), own, EDGE_STEP | (edge.first.partner - 1u));
    offer(receiver, promiseOver(edge, edge.last, start, end, longest), own, EDGE_STEP | (edge.last.partner - 1u));
  }
  for (var i = 0u; i < takenCount; i++) { listSteps(receiver, taken[i].first, taken[i].second); }
}

// Lists the edges that an antenna sees in a mirror, with a way on to the other antenna.
fn tryMirroredEdges(receiver: u32, mirror: Mirror, near: vec3f, far: vec3f, isFirst: bool, longest: f32) {
  if (!faces(mirror, heightOver(mirror.normal, mirror.centre, near))) { return; }
  let image = imageIn(mirror, near);
  let frustum = frustumOf(image, mirror);
  for (var index = 0u; index < job.edgeCount; index++) {
    let edge = edges[index];
    let rise = max(along(frustum, edge.axis) * edge.length, vec4f(0.0));
    if (any(along(frustum, edge.start) + rise < frustum.offset)) { continue; }
    if (edge.first.plane == mirror.plane || edge.last.plane == mirror.plane) { continue; }
    if (promiseOf(edge, image, far, longest) <= leastPromise) { continue; }
    if (bounceOn(mirror, image, wayRound(edge, edge, image, far).first).w == 0.0) { continue; }
    let own = EDGE_STEP | index;
    listSteps(receiver, select(own, mirror.plane + 1u, isFirst), select(mirror.plane + 1u, own, isFirst));
  }
}

@compute @workgroup_size(64) fn findMirroredEdges(@builtin(global_invocation_id) id: vec3u) {
  let receiver = id.x / job.lanes;
  if (receiver >= job.receiverCount) { return; }
  let start = sources[0].transmitter.position;
  let end = receivers[receiver].position;
  let straight = distance(start, end);
  let longest = straight + min(job.exactSpan, job.span);
  leastPromise = job.mirroredEdgeFloor * yardstickOf(receiver, straight);
  for (var index = id.x % job.lanes; index < job.patchCount; index += job.lanes) {
    tryMirroredEdges(receiver, patches[index], start, end, true, longest);
    tryMirroredEdges(receiver, patches[index], end, start, false, longest);
  }
}
