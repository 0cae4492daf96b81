// A realization's paths as the rays of eq. 8, by delay and at baseband: the twin of src/models/bridge/channel.ts.

const SILENT = 4u;
const LEAST_ENERGY = 1e-37;
// An echo this far above the first arrival, as a logarithm, would overflow the profile's moments.
const MOST_LOG_ENERGY = 40.0;
const FOR_THE_CPU = 0xffffffffu;

@group(0) @binding(4) var<storage, read> survivors: array<Survivor>;
@group(0) @binding(5) var<storage, read> orders: array<OrderSpan>;

var<workgroup> attempts: atomic<u32>;

fn echoOf(realization: u32, index: u32) -> Echo {
  if (index < wave.hasDirect) { return Echo(wave.straightM, wave.directLogEnergy, 0.0, 0u); }
  var at = 0u;
  while (index >= orders[at].firstEcho + orders[at].count) { at++; }
  let span = orders[at];
  let path = index - span.firstEcho;
  let survivor = survivors[span.firstRecord + realization * span.count + path];
  atomicAdd(&attempts, survivor.attempt + 1u);
  let key = combine(combine(wave.linkKey, PHASE_STREAM), wave.firstRealization + realization);
  let phase = select(SILENT, combine(key + span.order, path) & wave.phaseMask, survivor.energy > LEAST_ENERGY);
  // Single precision can make a path that hugs the straight line seem shorter than it.
  let metres = max(survivor.lengthM, wave.straightM);
  let logs = logarithms(vec4f(max(survivor.energy, LEAST_ENERGY), metres / wave.straightM, 1.0, 1.0));
  return Echo(metres, logs.x - wave.pathLossExponent * logs.y, 0.0, phase);
}

// Batcher's bitonic network, in the form whose comparisons all point one way, which suits any number of echoes.
fn sortEchoes(first: u32, lane: u32) {
  for (var size = 2u; size < 2u * wave.echoes; size *= 2u) {
    for (var gap = size / 2u; gap > 0u; gap /= 2u) {
      storageBarrier();
      for (var i = lane; i < wave.echoes; i += TEAM) {
        let other = i ^ select(gap, size - 1u, 2u * gap == size);
        if (other > i && other < wave.echoes && echoes[first + other].time < echoes[first + i].time) {
          let later = echoes[first + i];
          echoes[first + i] = echoes[first + other];
          echoes[first + other] = later;
        }
      }
    }
  }
  storageBarrier();
}

// The first arrival's length, the logarithm of the first energy that arrives, and the last arrival's length.
fn arrivals(first: u32) -> vec4f {
  var heard = 0u;
  while (heard + 1u < wave.echoes && echoes[first + heard].phase == SILENT) { heard++; }
  let logEnergy = select(echoes[first + heard].real, wave.directLogEnergy, wave.hasDirect != 0u);
  return vec4f(echoes[first].time, logEnergy, echoes[first + wave.echoes - 1u].time, 0.0);
}

@compute @workgroup_size(TEAM)
fn listEchoes(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  let first = group.x * wave.echoes;
  for (var i = lane; i < wave.echoes; i += TEAM) { echoes[first + i] = echoOf(group.x, i); }
  sortEchoes(first, lane);
  var ends = vec4f(0.0);
  if (lane == 0u) { ends = arrivals(first); }
  storageBarrier();
  ends = teamSum(lane, ends);

  var energy = 0.0;
  var tooStrong = 0.0;
  for (var i = lane; i < wave.echoes; i += TEAM) {
    let echo = echoes[first + i];
    let excessM = echo.time - ends.x;
    let logEnergy = select(echo.real - ends.y, 0.0, echo.phase == SILENT);
    tooStrong += f32(logEnergy > MOST_LOG_ENERGY);
    let magnitude = select(exp(0.5 * clamp(logEnergy, -170.0, MOST_LOG_ENERGY)), 0.0, echo.phase == SILENT);
    let cycles = 0.5 * f32(echo.phase & 1u) + 0.25 * f32(echo.phase >> 1u) - fract(wave.carrierCyclesPerMetre * excessM);
    let phasor = phasors(vec4f(cycles));
    let time = wave.zero + excessM * wave.binsPerMetre;
    echoes[first + i] = Echo(time, magnitude * phasor.real.x, magnitude * phasor.imaginary.x, echo.phase);
    energy += magnitude * magnitude;
  }
  let sums = teamSum(lane, vec4f(energy, tooStrong, 0.0, 0.0));
  if (lane != 0u) { return; }
  let last = wave.zero + (ends.z - ends.x) * wave.binsPerMetre + wave.reach;
  summaries[group.x].bins = select(u32(min(last, 1e9)) + 1u, FOR_THE_CPU, sums.y > 0.0);
  summaries[group.x].attempts = atomicLoad(&attempts);
  summaries[group.x].rayEnergy = sums.x;
}
