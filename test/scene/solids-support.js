import { loadMesh } from './support.js';

const minus = (a, b) => a.map((value, k) => value - b[k]);
const cross = (a, b) =>
  [0, 1, 2].map((k) => a[(k + 1) % 3] * b[(k + 2) % 3] - a[(k + 2) % 3] * b[(k + 1) % 3]);
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

/** An upright rectangle. */
export const upright = ([x0, y0], [x1, y1], bottom = 0, top = 3) => [
  [x0, y0, bottom],
  [x1, y1, bottom],
  [x1, y1, top],
  [x0, y0, top],
];

/** The upright faces round an outline. */
export const tube = (outline, bottom, top) =>
  outline.map((to, i) => upright(outline.at(i - 1), to, bottom, top));

export const prism = (outline, bottom = 0, top = 3) => [
  ...tube(outline, bottom, top),
  ...[bottom, top].map((z) => outline.map(([x, y]) => [x, y, z])),
];

export const rectangle = (x0, y0, x1, y1) => [
  [x0, y0],
  [x1, y0],
  [x1, y1],
  [x0, y1],
];
export const block = ([x0, y0, z0], [x1, y1, z1]) => prism(rectangle(x0, y0, x1, y1), z0, z1);

/** OBJ text from lists of faces, by the name of their group. */
export const objOf = (groups) =>
  Object.entries(groups)
    .flatMap(([name, faces]) => [
      `g ${name}`,
      ...faces.flatMap((face) => [
        ...face.map((corner) => `v ${corner.join(' ')}`),
        `f ${face.map((_, i) => i - face.length).join(' ')}`,
      ]),
    ])
    .join('\n');

export const loadGroups = (groups, options) => loadMesh({ 'a.obj': objOf(groups) }, options);

/** Each face between two points, in order, found by trying every triangle. */
export function facesBetween({ surfaces, materials }, from, to) {
  const step = minus(to, from);
  const met = [];
  surfaces.material.forEach((material, t) => {
    const corners = [0, 3, 6].map((k) =>
      minus([...surfaces.positions.subarray(9 * t + k, 9 * t + k + 3)], from),
    );
    const turns = corners.map((corner, k) => dot(cross(corner, corners[(k + 1) % 3]), step));
    const normal = cross(minus(corners[1], corners[0]), minus(corners[2], corners[0]));
    const share = dot(normal, corners[0]) / dot(normal, step);
    if (!(share > 0 && share < 1) || (Math.min(...turns) < 0 && Math.max(...turns) > 0)) return;
    const depth = surfaces.depth?.[t] ?? 0;
    const kind = depth === 0 ? 'sheet' : dot(normal, step) < 0 ? 'enter' : 'leave';
    // Of faces in one place the later wins.
    const twin = met.findIndex((other) => Math.abs(other.share - share) < 1e-7);
    met[twin < 0 ? met.length : twin] = {
      share,
      kind,
      depth: depth || materials[material].thickness,
      material: materials[material].name,
    };
  });
  return met.sort((a, b) => a.share - b.share);
}

/** The slabs that a path pays for, in millimetres, as `Surfaces.depth` defines them. A sheet is `sheet`. */
export function slabsBetween(scene, from, to) {
  const faces = facesBetween(scene, from, to);
  const solids = faces.filter(({ kind }) => kind !== 'sheet');
  const runs = [];
  solids.forEach((face, i) => {
    if (i === 0 || (face.kind === 'enter' && solids[i - 1].kind === 'leave')) runs.push([]);
    runs.at(-1).push(face);
  });
  return faces.flatMap((face) => {
    const run = runs.find(([first]) => first === face);
    return face.kind === 'sheet' ? 'sheet' : run ? Math.round(500 * (face.depth + run.at(-1).depth)) : [];
  });
}
