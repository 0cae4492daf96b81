// A link's sums, and joins: from a diffuse bounce or a scatterer straight to an antenna, through any walls (eq. 9).

// The rays from each end go in this many groups, whose differences give the standard error.
const GROUPS = 16u;
// A link's sums are rows of bins. Each group has one for all that its rays from either end find, and one for what the
// other end's rays take from its photons. Then come the power times (1 + x)/2 of the way that it comes from, y and z.
const LINK_ROWS = 2u * GROUPS + 3u;
// After the bins, a row has a place for all that comes too late, and one that counts arrivals in this unit.
const SPARE_BINS = 2u;
const ARRIVAL = 1.0 / 16777216.0;

var<private> group: u32;
// A wave from an antenna along a join, and what walls add to its delay.
var<private> sight: Wave;
var<private> sightLag: f32;

fn rowStart(row: u32) -> u32 {
  return sources[source].binsAt + row * (job.binCount + SPARE_BINS);
}

fn binOf(delay: f32) -> u32 {
  let own = sources[source];
  let excess = delay - distance(own.transmitter.position, own.receiver.position);
  return u32(clamp(excess * job.binsPerMetre, 0.0, f32(job.binCount)));
}

// Adds a path's power. `arrival` points from the receiver to where it comes from.
fn deposit(delay: f32, power: f32, arrival: vec3f) {
  let bin = binOf(delay);
  addToBin(rowStart(group) + bin, power);
  if (job.wantsDirections == 0u) { return; }
  for (var axis = 0u; axis < 3u; axis++) {
    addToBin(rowStart(2u * GROUPS + axis) + bin, power * max(0.0, 0.5 + 0.5 * arrival[axis]));
  }
}

fn countArrival() {
  addToBin(rowStart(group) + job.binCount + 1u, ARRIVAL);
}

// Sends `sight` from an antenna to a point, through walls and clutter. False if nothing gets there.
fn sendSight(antenna: Antenna, point: vec3f) -> bool {
  let count = sortCrossings(antenna.position, point, 0.5 * job.skin);
  if (count == MOST_CROSSINGS) { return false; }
  let span = max(distance(point, antenna.position), 1e-9);
  aim(&sight, antenna, (point - antenna.position) / span);
  sightLag = 0.0;
  var paid = Paid(0.0, 0.0);
  for (var i = 0u; i < count; i++) {
    let slot = crossed[i];
    meet(&sight, slot, outwardOf(slot));
    if (isSolid(slot)) {
      let isLeaving = dot(outwardOf(slot), sight.direction) > 0.0;
      let isPaid = isFree(paid, isLeaving, crossedAt[i] * span);
      if (isLeaving || !isPaid) { paid = paidAfter(slot, sight.cosine, isLeaving, crossedAt[i] * span); }
      if (isPaid) { continue; }
    }
    if (sight.passed < 1e-20) { return false; }
    apply(&sight, sight.transmission);
    sightLag += job.slowness * lagOf(walls[wallOf(slot)], sight.cosine);
  }
  var depth = 0.0;
  for (var i = 0u; i < job.volumeCount; i++) {
    depth += volumes[i].density * lengthIn(volumes[i], antenna.position, sight.direction, span);
  }
  if (depth > 0.0) { amplify(&sight, exp(-0.5 * min(depth, 40.0))); }
  return depth < 40.0;
}

// Whether the ray has come straight from its antenna, through walls at most.
fn isStraight() -> bool {
  return ray.order == 0u && ray.origin == ANTENNA;
}

// A path of one diffuse bounce is joined to the farther antenna, which keeps its 1/d² small. Both ends' rays call
// this at a surface that they have come straight to.
fn join(weight: f32) {
  let own = sources[source];
  let isBackward = walk.isBackward != 0u;
  var far = own.receiver;
  if (isBackward) { far = own.transmitter; }
  let span = distance(far.position, ray.position);
  let cosine = dot(far.position - ray.position, wave.normal) / span;
  let isNearerTransmitter = distance(ray.position, own.transmitter.position) < distance(ray.position, own.receiver.position);
  if (isNearerTransmitter == isBackward || !(cosine > 0.0) || !sendSight(far, ray.position)) { return; }
  var power = 0.0;
  if (isBackward) {
    meet(&sight, ray.slot, outwardOf(ray.slot));
    let sent = diffusedCoherency(&sight, ray.slot, diffusedPower(&sight, ray.slot, ray.roughness));
    power = dot(sent, sensitivity(upright(&wave))) * lobe(ray.slot, ray.roughness, wave.table, wave.cosine);
  } else {
    let sent = diffusedCoherency(&wave, ray.slot, ray.diffused);
    power = dot(sent, sensitivity(upright(&sight))) * lobe(ray.slot, ray.roughness, wave.table, cosine);
  }
  if (!(power > 0.0)) { return; }
  let spreading = cosine / (4.0 * PI * PI * span * span);
  deposit(ray.travelled + ray.lag + span + sightLag, weight * power * spreading, select(sight.direction, wave.direction, isBackward));
  countArrival();
}

// Joins the receiver to one scatterer on the ray's next hop, in a volume that it runs through. The place is drawn
// evenly in the angle that the receiver sees it at, which cancels the join's 1/d².
fn joinClutter(volume: Volume, weight: f32) {
  let stretch = stretchIn(volume, ray.position, wave.direction, ray.span);
  if (stretch.leave <= stretch.enter || volume.density * volume.albedo == 0.0) { return; }
  let own = sources[source];
  let toReceiver = own.receiver.position - ray.position;
  let nearest = dot(toReceiver, wave.direction);
  let aside = max(distance(toReceiver, nearest * wave.direction), 1e-3);
  let first = atan2(stretch.enter - nearest, aside);
  let angle = atan2(stretch.leave - nearest, aside) - first;
  let scatterers = volume.density * angle / aside;
  // Hops far from the receiver bring little, and are joined about as often as they scatter.
  let straight = distance(own.transmitter.position, own.receiver.position);
  let chance = min(1.0, scatterers * max(straight * straight, 9.0));
  if (draw() >= chance) { return; }
  let turn = circle((first + draw() * angle) / (2.0 * PI));
  let ahead = clamp(nearest + aside * turn.y / max(turn.x, 1e-6), stretch.enter, stretch.leave);
  let point = ray.position + ahead * wave.direction;
  if (!sendSight(own.receiver, point)) { return; }
  let density = phaseDensity(volume.forwardness, -dot(wave.direction, sight.direction));
  // Scattering mixes the polarizations, so each port takes half.
  let power = 0.5 * volume.albedo * powerOf(&wave) * powerOf(&sight) * density * scatterers / (4.0 * PI * chance);
  deposit(ray.travelled + ahead + ray.lag + distance(point, own.receiver.position) + sightLag, weight * power, sight.direction);
  countArrival();
}
