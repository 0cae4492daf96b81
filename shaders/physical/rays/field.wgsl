// The tail at many receivers at once: each catches the transmitter's rays in its sphere.

// A batch's sums for a receiver: Σp, Σp·t and Σp·t², with t as a share of the span, and the Σp of mirror paths.
const MOMENTS = 4u;

// The first bucket whose receivers may be at or past an offset from the corner.
fn firstBucket(offset: f32, count: u32) -> u32 {
  return u32(clamp(ceil(offset / job.bucketSize), 0.0, f32(count)));
}

fn catchInField(receiver: u32, power: f32) {
  let caught = catchAt(receiver);
  if (caught.weight == 0.0) { return; }
  let excess = caught.length - distance(own.transmitter.position, receivers[receiver].position);
  if (excess < job.exactSpan && isBeamed()) { return; }
  let delay = max(0.0, excess) + ray.lag;
  if (delay >= job.span) { return; }
  let share = power * caught.weight;
  let counted = countedDelay(delay);
  let moments = own.momentsAt + MOMENTS * receiver;
  addToBin(moments, share);
  addToBin(moments + 1u, share * counted);
  addToBin(moments + 2u, share * counted * counted);
  if (ray.hasStrayed == 0u) { addToBin(moments + 3u, share); }
  if (job.binCount > 0u) {
    addToBin(own.binsAt + receiver * job.binCount + min(u32(binPlace(delay)), job.binCount - 1u), share);
  }
}

// Offers the ray's next hop to every receiver near it, row by row of buckets.
fn sweepField() {
  let start = ray.position - job.corner;
  let slope = select(wave.direction, vec3f(1e-9), abs(wave.direction) < vec3f(1e-9));
  let below = (-job.sphereRadius - start.z) / slope.z;
  let above = (job.highest - job.corner.z + job.sphereRadius - start.z) / slope.z;
  let enter = max(0.0, min(below, above));
  let leave = min(ray.span, max(below, above));
  if (leave <= enter) { return; }
  let power = takenBy(own.receiver) * own.weight;
  let margin = job.sphereRadius + job.bucketSlack;
  let perY = 1.0 / slope.y;
  let lastRow = firstBucket(start.y + max(enter * slope.y, leave * slope.y) + margin, job.rows);
  for (var row = firstBucket(start.y + min(enter * slope.y, leave * slope.y) - margin, job.rows); row < lastRow; row++) {
    let level = (f32(row) * job.bucketSize - start.y) * perY;
    let first = slope.x * max(enter, level - margin * abs(perY));
    let last = slope.x * min(leave, level + margin * abs(perY));
    let buckets = job.bucketsAt + row * job.columns;
    let end = lookups[buckets + firstBucket(start.x + max(first, last) + margin, job.columns)];
    for (var receiver = lookups[buckets + firstBucket(start.x + min(first, last) - margin, job.columns)]; receiver < end; receiver++) {
      catchInField(receiver, power);
    }
  }
}

@compute @workgroup_size(64) fn lightField(@builtin(global_invocation_id) id: vec3u) {
  if (!takeSource(id.x / job.emitted)) { return; }
  walk = Walk(0u, 1u, job.maxOrder, own.guideAt);
  launch(own.transmitter, own.key, id.x % job.emitted, job.emitted);
  loop {
    look();
    let isExact = isBeamed() && (ray.order == 0u || job.exactSpan >= job.span);
    if (!isExact) { sweepField(); }
    arrive();
    if (!goOn()) { break; }
  }
}
