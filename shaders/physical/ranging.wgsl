// A frame's range at many receivers, from a short window round its first arrivals. The detectors are the twins of
// src/signal's detector.ts and chip-detector.ts. Amplitudes are those of path gain, with the pulse's peak as 1.

const MOST_WINDOW_BLOCKS = 16u;
// The pulse's table has a row for each of this many places in a block of four samples.
const PULSE_PHASES = 256u;
// The window opens this many samples before an arrival whose mean power is within this share of the threshold.
const LEAD_SAMPLES = 8.0;
const HOPEFUL_SHARE = 0.15;
const MOST_WINDOWS = 6u;
const SIDELOBE_MARGIN = 2.0;
const CLIMB_SAMPLES = 5u;

var<private> samples: array<Complex, MOST_WINDOW_BLOCKS>;
var<private> magnitudes: array<vec4f, MOST_WINDOW_BLOCKS>;
var<private> windowStart: f32;
var<private> counter: u32;
// The height of the edge that `timeEdge` last timed.
var<private> peakHeight: f32;

// Four numbers of unit variance, each the sum of a hash's four bytes. That is normal enough for a Rayleigh fade.
fn normals() -> vec4f {
  var x = (vec4u(counter) + vec4u(0u, 1u, 2u, 3u)) * GOLDEN;
  counter += 4u;
  x = (x ^ (x >> vec4u(16u))) * 0x7feb352du;
  x = (x ^ (x >> vec4u(15u))) * 0x846ca68bu;
  x ^= x >> vec4u(16u);
  let pairs = (x & vec4u(0x00ff00ffu)) + ((x >> vec4u(8u)) & vec4u(0x00ff00ffu));
  return (vec4f((pairs & vec4u(0xffffu)) + (pairs >> vec4u(16u))) - 510.0) / 147.8;
}

fn addPulse(delay: f32, re: f32, im: f32) {
  let place = ((delay - windowStart) / radio.sampleStep - f32(radio.pulseLead)) / 4.0;
  let first = i32(floor(place));
  let row = min(u32((place - floor(place)) * f32(PULSE_PHASES)), PULSE_PHASES - 1u) * radio.pulseBlocks;
  let end = min(i32(radio.windowBlocks), first + i32(radio.pulseBlocks));
  for (var block = max(first, 0); block < end; block++) {
    let shape = pulses[row + u32(block - first)];
    samples[block].re += shape * re;
    samples[block].im += shape * im;
  }
}

// The tail's power in a tap, which is two samples long, at a chip's one port.
fn tapPower(receiver: u32, bin: u32) -> f32 {
  let ports = select(1.0, 2.0, sources[0].receiver.polarization == POLARIZATION_BOTH);
  return tails[receiver * job.binCount + bin] * 2.0 * radio.sampleStep / (ports * (binStart(f32(bin + 1u)) - binStart(f32(bin))));
}

fn chipPort(receiver: u32, amplitude: vec4f) -> vec4f {
  return select(amplitude, amplitude.zwxy, summaries[receiver].usesH != 0u);
}

// The first delay from `after` on at which something may pass `least`, or FAR.
fn nextArrival(receiver: u32, after: f32, least: f32) -> f32 {
  var first = FAR;
  for (var at = firstPath(receiver); at != 0u; at = paths.items[at - 1u].next) {
    let delay = paths.items[at - 1u].excess + paths.items[at - 1u].lag;
    let port = chipPort(receiver, paths.items[at - 1u].chipAmplitude);
    let luck = 1.0 + paths.items[at - 1u].variance / 8.0;
    if (delay >= after && (port.x * port.x + port.y * port.y) * luck > least) { first = min(first, delay); }
  }
  for (var bin = u32(binPlace(after)); bin < job.binCount && binStart(f32(bin)) < first; bin++) {
    if (tapPower(receiver, bin) > least) { return max(after, binStart(f32(bin))); }
  }
  return select(first, FAR, first > job.span);
}

fn fillWindow(receiver: u32, frame: u32, noise: f32) {
  for (var block = 0u; block < radio.windowBlocks; block++) {
    samples[block].re = normals() * sqrt(0.5 * noise);
    samples[block].im = normals() * sqrt(0.5 * noise);
  }
  let windowEnd = windowStart + f32(4u * radio.windowBlocks) * radio.sampleStep;
  let tap = 2.0 * radio.sampleStep;
  // The taps and the paths' luck are keyed by the frame, so that a later window sees the same channel.
  for (var index = u32(max(0.0, windowStart / tap)); f32(index) * tap < windowEnd; index += 1u) {
    let delay = (f32(index) + 0.5) * tap;
    let bin = u32(binPlace(delay));
    if (bin >= job.binCount) { break; }
    counter = combine(frame, index);
    let drawn = normals() * sqrt(0.5 * tapPower(receiver, bin));
    addPulse(delay, drawn.x, drawn.y);
  }
  for (var at = firstPath(receiver); at != 0u; at = paths.items[at - 1u].next) {
    let index = at - 1u;
    let delay = paths.items[index].excess + paths.items[index].lag;
    if (delay > windowEnd + f32(radio.pulseLead) * radio.sampleStep) { continue; }
    var port = chipPort(receiver, delayed(paths.items[index].chipAmplitude, paths.items[index].excess));
    if (paths.items[index].variance > 0.0) {
      // A log-normal loss that keeps the mean power, which a path shares with those that heal it.
      let spread = sqrt(paths.items[index].variance) / 8.686;
      counter = combine(frame, paths.items[index].parent);
      port *= exp(spread * (normals().x - spread));
    }
    addPulse(delay, port.x, port.y);
  }
  for (var block = 0u; block < radio.windowBlocks; block++) { magnitudes[block] = sqrt(squaredSize(samples[block])); }
}

fn magnitude(index: u32) -> f32 {
  return magnitudes[index / 4u][index % 4u];
}

fn isPeak(index: u32) -> bool {
  return magnitude(index) > magnitude(index - 1u) && magnitude(index) >= magnitude(index + 1u);
}

// The sidelobes of all the later, higher peaks in phase; or of an echo on a slope, which makes no peak of its own.
fn sidelobeAt(index: u32) -> f32 {
  var sum = 0.0;
  var most = 0.0;
  for (var lag = 1u; lag < min(radio.listCount, 4u * radio.windowBlocks - index - 1u); lag++) {
    let later = magnitude(index + lag);
    if (later <= magnitude(index)) { continue; }
    let sidelobe = later * lookupFloat(radio.listAt + lag);
    most = max(most, sidelobe);
    if (isPeak(index + lag)) { sum += sidelobe; }
  }
  return max(sum, most);
}

// The top of the first edge before the sample `end`, or 0.
fn firstPeak(end: u32, threshold: f32, noiseFloor: f32) -> u32 {
  for (var index = 1u; index < end; index++) {
    if (magnitude(index) < threshold) { continue; }
    if (radio.isChip == 0u) {
      if (isPeak(index) && magnitude(index) >= noiseFloor + SIDELOBE_MARGIN * sidelobeAt(index)) { return index; }
      continue;
    }
    var top = index;
    while (top < index + CLIMB_SAMPLES && magnitude(top + 1u) > magnitude(top)) { top++; }
    return top;
  }
  return 0u;
}

// Where the edge that rises to `top` is at half of its height, in samples.
fn timeEdge(top: u32) -> f32 {
  let before = magnitude(top - 1u);
  let after = magnitude(top + 1u);
  peakHeight = magnitude(top);
  if (isPeak(top)) { peakHeight += (before - after) * (before - after) / (8.0 * (2.0 * peakHeight - before - after)); }
  let level = 0.5 * peakHeight;
  let earliest = select(0u, max(top, 2u * CLIMB_SAMPLES) - 2u * CLIMB_SAMPLES, radio.isChip != 0u);
  var below = top - 1u;
  while (below > earliest && magnitude(below) >= level) { below--; }
  if (magnitude(below) >= level) { return f32(below); }
  return f32(below) + (level - magnitude(below)) / (magnitude(below + 1u) - magnitude(below));
}

fn chipBias(trueDbm: f32) -> f32 {
  let place = clamp((trueDbm - radio.biasFirstDbm) / radio.biasStepDb, 0.0, f32(radio.listCount - 1u));
  let below = min(u32(place), radio.listCount - 2u);
  let low = lookupFloat(radio.listAt + below);
  return low + (place - f32(below)) * (lookupFloat(radio.listAt + below + 1u) - low);
}

// Adds each receiver's tail to its summary.
@compute @workgroup_size(64) fn addTails(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= job.receiverCount) { return; }
  var peak = 0.0;
  var total = 0.0;
  for (var bin = 0u; bin < job.binCount; bin++) {
    peak = max(peak, tapPower(id.x, bin));
    total += tails[id.x * job.binCount + bin];
  }
  // Two taps make up a pulse's width, and the highest of a few such fades is about twice their mean.
  summaries[id.x].peak = max(summaries[id.x].peak, 3.0 * peak);
  summaries[id.x].total += total / select(1.0, 2.0, sources[0].receiver.polarization == POLARIZATION_BOTH);
}

// A thread for each receiver and realization.
@compute @workgroup_size(64) fn range(@builtin(global_invocation_id) id: vec3u) {
  let receiver = id.x / radio.realizations;
  if (receiver >= job.receiverCount) { return; }
  ranges[id.x] = Range(0.0, 0.0, 0.0);
  let frame = combine(combine(sources[0].key, receivers[receiver].key), id.x % radio.realizations);
  let peak = summaries[receiver].peak;
  let trueMw = radio.txMw * summaries[receiver].total;
  if (trueMw < 1e-30) { return; }
  let trueDbm = 4.342945 * log(trueMw);
  let chipGain = 1.0 / (radio.levelLoss + trueMw * radio.perSaturationMw);
  let toMw = chipGain * radio.txMw * radio.peakShare;
  let noise = max(radio.noise / toMw, peak * radio.perDynamicRange);
  var threshold = radio.overNoise * noise;
  var lossChance = f32(trueDbm <= radio.sensitivityDbm);
  var offset = 0.0;
  if (radio.isChip != 0u) {
    threshold = min(threshold, max(0.5 * peak, 16.0 * noise));
    lossChance = 1.0 / (1.0 + pow(99.0, clamp(1.0 + (trueDbm - radio.sensitivityDbm) / 1.5, -10.0, 10.0)));
    offset = 2.0 * toUniform(combine(frame, 0xffffffffu));
  }
  if (toUniform(hash(frame)) < lossChance) { return; }
  let least = max(threshold, peak / radio.underPeak);
  let end = 4u * radio.windowBlocks - select(radio.pulseLead, CLIMB_SAMPLES + 4u, radio.isChip != 0u);
  var after = 0.0;
  for (var attempt = 0u; attempt < MOST_WINDOWS; attempt++) {
    let arrival = nextArrival(receiver, after, HOPEFUL_SHARE * least);
    if (arrival == FAR) { return; }
    windowStart = (floor(arrival / radio.sampleStep) - LEAD_SAMPLES - offset) * radio.sampleStep;
    counter = combine(frame, 0xfffffff0u + attempt);
    fillWindow(receiver, frame, noise);
    let top = firstPeak(end, sqrt(least), sqrt(threshold));
    after = windowStart + f32(end - 2u) * radio.sampleStep;
    if (top == 0u) { continue; }
    let place = timeEdge(top);
    var error = windowStart + place * radio.sampleStep + radio.rise;
    var firstPower = peakHeight * peakHeight;
    if (radio.isChip != 0u) {
      counter = combine(frame, 0xfffffffeu);
      error += chipBias(trueDbm) + radio.scatter * normals().x;
      let first = min(2u * u32(place / 2.0), 4u * radio.windowBlocks - 7u);
      let taps = vec3f(magnitude(first + 2u), magnitude(first + 4u), magnitude(first + 6u));
      firstPower = dot(taps, taps);
    }
    ranges[id.x] = Range(error, max(firstPower * toMw, 1e-30), chipGain * trueMw);
    return;
  }
}
