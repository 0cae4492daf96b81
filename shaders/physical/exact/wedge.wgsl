// The uniform theory of diffraction at a wedge (eq. 6). Each of its four terms is weighed by the jump that it heals,
// taken at an angle that is right on that term's boundary and the same for both ways along the path.

// A wave that runs along a face is taken this far off it at the most, in radians.
const MOST_LIFT = 0.5;

// The lanes are the terms of the two shadow boundaries, and of the reflections from the first face and the last.
struct Bend {
  // Each term is weight · knifeEdge(ν), with ν = √(zone/λ).
  weights: vec4f,
  zones: vec4f,
}

var<private> bends: array<Bend, 2>;

// Takes the field's basis about a hit's axis, and returns it.
fn turnAt(index: u32, basis: vec3f) -> vec3f {
  let direction = hits[index].direction;
  let other = across(hits[index].axis, direction);
  let cosine = dot(basis, other);
  let sine = dot(cross(basis, direction), other);
  // What is left of a right angle by rounding would give crossed antennas a path.
  hits[index].cosine = select(cosine, 0.0, abs(cosine) < 1e-6);
  hits[index].sine = select(sine, 0.0, abs(sine) < 1e-6);
  return other;
}

// The direction of a wave that comes to the edge from this angle round it, with this part along it.
fn comingFrom(edge: Edge, angle: f32, rise: f32) -> vec3f {
  let turned = circle(angle / (2.0 * PI));
  let outward = turned.x * cross(edge.first.normal, edge.axis) + turned.y * edge.first.normal;
  return rise * edge.axis - sqrt(max(1.0 - rise * rise, 1e-8)) * outward;
}

fn angleRound(edge: Edge, direction: vec3f) -> f32 {
  let angle = angleOf(dot(direction, edge.first.normal), dot(direction, cross(edge.first.normal, edge.axis)));
  // Rounding can put a direction along a face just inside the wedge.
  return select(min(angle, edge.n * PI), 0.0, angle > (1.0 + 0.5 * edge.n) * PI);
}

// Lists the hits that give the terms their weights: through both faces from the source's side, then off the first
// face, then off the last, each with a turn back to the edge's basis. `angles` are those that the three come from.
fn addFaceHits(start: u32, edge: Edge, angles: vec3f, rise: f32, isForward: bool) {
  var direction = vec3f(0.0);
  var basis = vec3f(0.0);
  for (var i = 0u; i < HITS_PER_EDGE; i++) {
    if (i == 0u || i == 3u || i == 5u) {
      direction = comingFrom(edge, angles[i / 2u], rise);
      basis = across(edge.axis, direction);
    }
    let isLast = i == 5u || i == u32(isForward);
    var face = edge.first;
    if (isLast) { face = edge.last; }
    var kind = select(REFLECT, TURN, i % 2u == 0u);
    if (i < 2u) { kind = select(select(PASS, ENTER, face.isSolid != 0u), select(PASS, SKIPPED, isLast), edge.n > 1.999); }
    let other = select(edge.last.wall, edge.first.wall, isLast);
    let wall = select(face.wall, thinnerOf(face.wall, other), kind == ENTER && edge.first.isSolid == edge.last.isSolid);
    hits[start + i] = Hit(vec3f(0.0), kind, direction, 0u, select(face.normal, edge.axis, kind == TURN), 0u, wall, face.isBack, 1.0, 0.0);
    if (kind != SKIPPED) { basis = turnAt(start + i, basis); }
    if (kind == REFLECT) { direction = mirrored(direction, face.normal, vec3f(0.0)); }
  }
}

// Prepares edge `number` of a path. `before` and `after` are the lengths to the next edge or antenna, and the lifts
// take a wave off a face that it runs along. `size` is the path's spreading over that of a straight one.
fn prepareBend(number: u32, edge: Edge, incoming: vec3f, outgoing: vec3f, before: f32, after: f32, lifts: vec3f, size: f32) {
  let whole = edge.n * PI;
  let source = clamp(angleRound(edge, -incoming), lifts.x, whole - lifts.x);
  let observer = clamp(angleRound(edge, outgoing), lifts.y, whole - lifts.y);
  let rise = dot(incoming, edge.axis);
  let slant = sqrt(max(1.0 - rise * rise, 1e-8));
  let apart = observer - source;
  let together = observer + source;

  let angles = PI + vec4f(apart, -apart, -together, together);
  // From each term's boundary, and positive on its lit side.
  let past = angles - 2.0 * whole * round(angles / (2.0 * whole));
  let margin = 0.03 * job.skin / min(before, after);
  // A path that touches an edge is blocked by it, and a bounce on a mirror's edge counts.
  let isLit = past > vec4f(margin, margin, -margin, -margin);
  let away = max(abs(past), vec4f(1e-4));
  let half = abs(sinTurns(away / (4.0 * PI)));
  let ratio = phasor(away / (4.0 * whole));
  let reach = before * after * slant * slant / (before + after);
  let weights = -ratio.re / ratio.im * half * (size * sqrt(reach) / (edge.n * slant));
  bends[number] = Bend(select(-weights, weights, isLit), 8.0 * reach * half * half);

  let through = 0.5 * together - select(-0.5, 0.5, apart > 0.0) * PI;
  let comings = vec3f(through, 0.5 * (PI - apart), whole - 0.5 * (PI + apart));
  addFaceHits(MOST_HITS + number * HITS_PER_EDGE, edge, comings, rise, apart > 0.0);
}

fn bendTerm(number: u32, term: u32, perWavelength: vec4f) -> Complex {
  return scaled(knifeEdge(sqrt(bends[number].zones[term] * perWavelength)), vec4f(bends[number].weights[term]));
}
