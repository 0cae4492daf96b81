// The energy of h * pulse in each bin, and its sum over the realizations: the twin of src/signal/ray-profile.ts.

@group(0) @binding(6) var<storage, read> binSamples: array<BinSample>;
// The pulse from its middle on, and zeros past its reach.
@group(0) @binding(7) var<storage, read> pulse: array<f32>;
@group(0) @binding(8) var<storage, read_write> sums: array<f32>;

fn pulseAt(time: f32) -> f32 {
  let place = min(abs(time), wave.reach) * wave.pulseSteps;
  return mix(pulse[u32(place)], pulse[u32(place) + 1u], fract(place));
}

// The first of the echoes from `first` up to `end` that is not before `time`.
fn echoFrom(first: u32, end: u32, time: f32) -> u32 {
  var low = first;
  for (var high = end; low < high;) {
    let middle = (low + high) >> 1u;
    if (echoes[middle].time < time) { low = middle + 1u; } else { high = middle; }
  }
  return low;
}

fn energyIn(realization: u32, start: f32) -> f32 {
  let end = (realization + 1u) * wave.echoes;
  var first = echoFrom(end - wave.echoes, end, start - wave.reach);
  if (first == end || echoes[first].time >= start + 1.0 + wave.reach) { return 0.0; }
  var energy = 0.0;
  for (var i = first; wave.samplesPerBin == 0u && i < end && echoes[i].time < start + 1.0; i++) {
    energy += echoes[i].real * echoes[i].real + echoes[i].imaginary * echoes[i].imaginary;
  }
  for (var k = 0u; k < wave.samplesPerBin; k++) {
    let point = binSamples[k];
    var field = vec2f(0.0);
    for (var i = first; i < end; i++) {
      // The two large times are taken from each other first, which is exact.
      let time = (start - echoes[i].time) + point.time;
      if (time < -wave.reach) { break; }
      if (time > wave.reach) { first = i + 1u; } else { field += pulseAt(time) * vec2f(echoes[i].real, echoes[i].imaginary); }
    }
    energy += point.weight * dot(field, field);
  }
  return energy;
}

// x is the bin, and y the realization.
@compute @workgroup_size(TEAM)
fn convolve(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= wave.bins) { return; }
  var energy = 0.0;
  if (id.x < summaries[id.y].bins) { energy = energyIn(id.y, f32(id.x)); }
  profiles[id.y * wave.bins + id.x] = energy;
}

// x is the bin, and y a group of realizations. The host adds the groups, in double precision.
@compute @workgroup_size(TEAM)
fn sumProfiles(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= wave.bins) { return; }
  var sum = 0.0;
  let end = min(wave.realizations, (id.y + 1u) * GROUP_REALIZATIONS);
  for (var realization = id.y * GROUP_REALIZATIONS; realization < end; realization++) {
    sum += profiles[realization * wave.bins + id.x];
  }
  sums[id.y * wave.bins + id.x] = sum;
}
