// The field of the path in hand at four frequencies (eq. 1).

// A wave's parts along its basis, and along basis × direction.
var<private> wave4: Coefficients;

fn turnField(index: u32) {
  let cosine = vec4f(hits[index].cosine);
  let sine = vec4f(hits[index].sine);
  let first = plus(scaled(wave4.te, cosine), scaled(wave4.tm, sine));
  wave4.tm = minus(scaled(wave4.tm, cosine), scaled(wave4.te, sine));
  wave4.te = first;
}

// Turns the field at a hit, and lets its wall act on it.
fn meetHit(index: u32, block: u32) {
  let kind = hits[index].kind;
  if (kind == SKIPPED) { return; }
  turnField(index);
  if (kind == TURN || kind == DIFFRACT) { return; }
  let wall = walls[hits[index].wall];
  // An edge's faces are met at made-up angles, which must not graze.
  let cosine = max(incidenceOf(index), select(0.0, 0.01, index >= MOST_HITS));
  wallCoefficients(wall, hits[index].isBack != 0u, block, vec4f(cosine), kind == REFLECT, select(0.5, 1.0, kind == PASS));
  if (kind == REFLECT) {
    let kept = vec4f(sqrt(1.0 - wall.scattered));
    wave4.te = scaled(product(wave4.te, reflection.te), kept);
    wave4.tm = scaled(product(wave4.tm, reflection.tm), kept);
  } else {
    wave4.te = product(wave4.te, transmission.te);
    wave4.tm = product(wave4.tm, transmission.tm);
  }
}

fn weighed(sum: Coefficients, field: Coefficients, term: Complex) -> Coefficients {
  return Coefficients(plus(sum.te, product(field.te, term)), plus(sum.tm, product(field.tm, term)));
}

// The field that arrives at the receiver, in its basis. `end` is the index of the turn into that basis.
fn followField(block: u32, end: u32, amplitude: Complex, isHorizontal: bool) {
  let perWavelength = tones[block].frequencyGhz / LIGHT;
  let nothing = realLanes(vec4f(0.0));
  // An H port's phase is taken a quarter turn on at both ends, which keeps free space real and positive.
  if (isHorizontal) {
    wave4 = Coefficients(Complex(-amplitude.im, amplitude.re), nothing);
  } else {
    wave4 = Coefficients(nothing, amplitude);
  }
  var incident = wave4;
  var sum = wave4;
  var number = 0u;
  var index = 0u;
  var resume = 0u;
  // An edge sends this loop through its faces' hits and back, so that a shader holds one copy of the walls' formulas.
  while (index != end + 1u) {
    meetHit(index, block);
    let kind = hits[index].kind;
    index++;
    if (kind == DIFFRACT) {
      incident = wave4;
      resume = index;
      index = MOST_HITS + number * HITS_PER_EDGE;
    } else if (kind == TURN && index > MOST_HITS) {
      let done = index - MOST_HITS - number * HITS_PER_EDGE;
      if (done == 3u) {
        let lost = Coefficients(minus(incident.te, wave4.te), minus(incident.tm, wave4.tm));
        let shadow = plus(bendTerm(number, 0u, perWavelength), bendTerm(number, 1u, perWavelength));
        sum = weighed(Coefficients(nothing, nothing), lost, shadow);
      } else {
        sum = weighed(sum, wave4, bendTerm(number, (done - 1u) / 2u, perWavelength));
      }
      wave4 = incident;
      if (done == HITS_PER_EDGE) {
        wave4 = sum;
        index = resume;
        number++;
      }
    }
  }
}

// The path's amplitude at both ports, with the delay `lag` taken out, so that it varies slowly across the band.
fn pathPorts(block: u32, end: u32, spreading: f32, lag: f32, isHorizontal: bool) -> Ports {
  let frequency = tones[block].frequencyGhz;
  var amplitude = scaled(phasor((frequency - job.centreGhz) * (lag / LIGHT)), spreading * LIGHT / frequency);
  for (var i = 0u; i < apertureCount; i++) {
    amplitude = product(amplitude, apertureFactor(i, frequency / LIGHT));
  }
  followField(block, end, amplitude, isHorizontal);
  return Ports(wave4.tm, Complex(wave4.te.im, -wave4.te.re));
}
