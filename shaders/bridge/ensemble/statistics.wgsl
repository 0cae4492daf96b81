// A profile's statistics: the twin of src/signal/statistics.ts and coherence.ts. Each thread has a run of bins.

// Less than this share of the power is rounding.
const NOTHING = 1e-12;
const DECAY_LEVELS = 15u;
// The sum of the squares of -7 to 7.
const DECAY_SQUARES = 280.0;
const LEVEL_SQUARED = 0.25;
const REFINEMENTS = 2u;
const DB_PER_NEPER = 4.342944819032518;

// One thread's view of a profile.
struct View {
  first: u32,
  count: u32,
  floorPower: f32,
  // Its own bins, from `start` up to `end`, and how many each thread has.
  start: u32,
  end: u32,
  run: u32,
}

var<workgroup> runPowers: array<f32, TEAM>;

fn keptAt(view: View, bin: u32) -> f32 {
  let power = profiles[view.first + bin];
  return select(0.0, power, power >= view.floorPower);
}

// The place, in bins, after which `energy` is still to come. Sums run from the end, where it is small and exact.
fn arrivalOf(view: View, energy: f32) -> f32 {
  var after = 0.0;
  var lane = TEAM - 1u;
  for (; lane > 0u && after + runPowers[lane] <= energy; lane--) { after += runPowers[lane]; }
  var bin = min(view.count, (lane + 1u) * view.run) - 1u;
  for (; bin > lane * view.run && after + keptAt(view, bin) <= energy; bin--) { after += keptAt(view, bin); }
  return f32(bin + 1u) - saturate((energy - after) / max(keptAt(view, bin), LEAST_ENERGY));
}

// The fewest bins that sum to `wanted`, by halving the range of the weakest one's bits.
fn fewestHolding(view: View, lane: u32, wanted: f32, slight: f32, peak: f32) -> f32 {
  var low = bitcast<u32>(slight);
  var high = bitcast<u32>(peak) + 1u;
  var countFromLow = f32(wave.bins);
  var fromHigh = vec4f(0.0);
  while (high - low > 1u && countFromLow - fromHigh.y > 1.0) {
    let middle = low + (high - low) / 2u;
    var part = vec4f(0.0);
    for (var bin = view.start; bin < view.end; bin++) {
      let power = keptAt(view, bin);
      if (power >= bitcast<f32>(middle)) { part += vec4f(power, 1.0, 0.0, 0.0); }
    }
    let sums = teamSum(lane, part);
    if (sums.x >= wanted) {
      low = middle;
      countFromLow = sums.y;
    } else {
      high = middle;
      fromHigh = sums;
    }
  }
  return min(countFromLow, fromHigh.y + ceil((wanted - fromHigh.x) / bitcast<f32>(low)));
}

// The first bin of the run of `width` bins that holds the most energy.
fn strongestRun(view: View, lane: u32, width: u32) -> u32 {
  var best = vec4f(0.0);
  for (var start = view.start; start < view.end && start + width <= view.count; start++) {
    var energy = 0.0;
    for (var bin = start; bin < start + width; bin++) { energy += keptAt(view, bin); }
    if (energy > best.x) { best = vec4f(energy, f32(start), 0.0, 0.0); }
  }
  return u32(teamBest(lane, best).y);
}

// The squared magnitude of the profile's correlation, at four frequencies in cycles a bin.
fn probe(view: View, lane: u32, total: f32, cycles: vec4f) -> vec4f {
  let turn = phasors(cycles);
  var phasor = phasors(cycles * f32(view.start));
  var sum = Phasors();
  for (var bin = view.start; bin < view.end; bin++) {
    let share = keptAt(view, bin) / total;
    sum = Phasors(sum.real + share * phasor.real, sum.imaginary + share * phasor.imaginary);
    phasor = Phasors(
      phasor.real * turn.real - phasor.imaginary * turn.imaginary,
      phasor.real * turn.imaginary + phasor.imaginary * turn.real);
  }
  let real = teamSum(lane, sum.real);
  let imaginary = teamSum(lane, sum.imaginary);
  return real * real + imaginary * imaginary;
}

// The least frequency, in cycles a bin, at which the correlation falls to a half, or NONE.
fn coherenceCycles(view: View, lane: u32, total: f32, spread: f32) -> f32 {
  let shortest = 0.25 / (3.141592653589793 * max(spread, 0.01));
  var start = shortest;
  var stride = 0.0;
  var above = 1.0;
  var refined = 0u;
  while (start < 0.5) {
    if (refined == 0u) { stride = min(max(shortest, start / 64.0), (0.5 - start) / 4.0 + 1e-7); }
    let squared = probe(view, lane, total, start + stride * vec4f(1.0, 2.0, 3.0, 4.0));
    var passed = 0u;
    for (; passed < 4u && squared[passed] > LEVEL_SQUARED; passed++) { above = squared[passed]; }
    start += f32(passed) * stride;
    if (passed < 4u) {
      if (refined == REFINEMENTS) { return start + stride * (above - LEVEL_SQUARED) / (above - squared[passed]); }
      refined++;
      stride /= 4.0;
    }
  }
  return NONE;
}

@compute @workgroup_size(TEAM)
fn measure(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  var summary: Summary;
  if (lane == 0u) { summary = summaries[group.x]; }
  let count = u32(teamSum(lane, vec4f(f32(min(summary.bins, wave.bins)))).x);
  let run = (count + TEAM - 1u) / TEAM;
  var view = View(group.x * wave.bins, count, 0.0, min(count, lane * run), min(count, (lane + 1u) * run), run);

  var best = vec4f(0.0);
  for (var bin = view.start; bin < view.end; bin++) {
    if (keptAt(view, bin) > best.x) { best = vec4f(keptAt(view, bin), f32(bin), 0.0, 0.0); }
  }
  let peak = teamBest(lane, best);
  if (peak.x < LEAST_ENERGY) {
    if (lane == 0u) { summaries[group.x].totalPower = 0.0; }
    return;
  }
  view.floorPower = peak.x * wave.floorShare;

  // Moments about the peak lose no digits to a late, narrow profile.
  var part = vec4f(0.0);
  for (var bin = view.start; bin < view.end; bin++) {
    let power = keptAt(view, bin);
    let offset = f32(bin) - peak.y;
    part += vec4f(power, power * offset, power * offset * offset, profiles[view.first + bin]);
  }
  runPowers[lane] = part.x;
  let moments = teamSum(lane, part);
  let kept = moments.x;
  let mean = moments.y / kept;
  let spread = sqrt(max(0.0, moments.z / kept - mean * mean));
  summary.totalPower = moments.w;
  summary.meanExcessDelayNs = (peak.y - wave.zero + 0.5 + mean) * wave.binNs;
  summary.rmsDelaySpreadNs = spread * wave.binNs;

  let width = min(count, wave.echoBins);
  let echo = strongestRun(view, lane, width);
  part = vec4f(0.0);
  for (var bin = view.start; bin < view.end; bin++) {
    let power = keptAt(view, bin);
    let isIn = vec3((bin < echo), (bin >= echo) && (bin < echo + width), (bin >= echo + width));
    part += vec4f(power * vec3f(isIn), f32(power >= 0.1 * peak.x));
  }
  // The energy before the strongest echo, in it and after it.
  let about = teamSum(lane, part);
  let rest = about.x + about.z;
  summary.np10dB = about.w;
  summary.kFactorDb = select(NONE, DB_PER_NEPER * logarithm(about.y / max(rest, NOTHING * kept)), rest > NOTHING * kept);

  part = vec4f(0.0);
  if (lane < DECAY_LEVELS + 2u) {
    let ofDecay = about.z * exp(-f32(lane + 1u) / DB_PER_NEPER);
    let ofWindow = kept * select(0.05, 0.95, lane == DECAY_LEVELS);
    let place = arrivalOf(view, select(ofWindow, ofDecay, lane < DECAY_LEVELS)) - f32(echo);
    if (lane < DECAY_LEVELS) { part.x = (f32(lane) - 7.0) * place; } else { part.y = select(place, -place, lane == DECAY_LEVELS); }
  }
  let times = teamSum(lane, part) * wave.binNs;
  summary.decayConstantNs = select(NONE, times.x / DECAY_SQUARES * DB_PER_NEPER, about.z > NOTHING * kept);
  summary.delayWindowNs = times.y;

  // All the bins below the slight level hold under 15% together.
  summary.np85Percent = fewestHolding(view, lane, 0.85 * kept, 0.14 * kept / f32(count), peak.x);
  summary.coherenceBandwidthMhz = NONE;
  // One bin with over three quarters of the power keeps the correlation above a half.
  if (peak.x <= 0.75 * kept) {
    let cycles = coherenceCycles(view, lane, kept, spread);
    if (cycles > 0.0) { summary.coherenceBandwidthMhz = 1000.0 * cycles / wave.binNs; }
  }
  if (lane == 0u) { summaries[group.x] = summary; }
}
