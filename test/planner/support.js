import { sectionAt } from '../../src/io/map-plots.ts';
import { hashText, Random } from '../../src/math/random.ts';

export const anchorsAt = (...positions) => positions.map((position, i) => ({ name: `A${i + 1}`, position }));

export const rectangle = (left, bottom, right, top) => [
  [left, bottom],
  [right, bottom],
  [right, top],
  [left, top],
];

export const wall = (from, to, material = 'brick') => ({
  type: 'wall',
  from,
  to,
  bottom: 0,
  top: 3,
  material,
});

export const CORNERS = [
  [0.5, 0.5, 2.5],
  [11.5, 0.5, 2.5],
  [11.5, 7.5, 2.5],
  [0.5, 7.5, 2.5],
];

/** A room of 12 by 8 m with an anchor in each corner. */
export const room = (more = {}, objects = []) => ({
  objects: [{ type: 'box', min: [0, 0, 0], max: [12, 8, 3] }, ...objects],
  transmitters: anchorsAt(...CORNERS),
  receivers: [],
  ...more,
});

/**
 * A source of ranges with Gaussian errors. `linkAt(anchor, point, scene)` gives a link's `biasM`, `sigmaM` and
 * `levelDbm`, or nothing if it is not heard. `calls` lists the anchors that were asked for.
 */
export function sourceOf(linkAt) {
  const source = async (scene, anchor, { corner, stepM, columns, rows }, { realizations, seed = 1 }) => {
    source.calls.push(anchor.name);
    const random = new Random(seed, hashText(anchor.key), hashText(String(corner)));
    const errorM = new Float32Array(columns * rows * realizations).fill(NaN);
    const firstPathDbm = new Float32Array(columns * rows).fill(NaN);
    const lineOfSight = new Uint8Array(columns * rows);
    for (let cell = 0; cell < columns * rows; cell++) {
      const point = [
        corner[0] + stepM * (cell % columns),
        corner[1] + stepM * Math.floor(cell / columns),
        corner[2],
      ];
      const link = linkAt(anchor, point, scene);
      if (!link) continue;
      const { biasM = 0, sigmaM = 0.03, levelDbm = -80 } = link;
      firstPathDbm[cell] = levelDbm;
      lineOfSight[cell] = biasM === 0;
      for (let i = 0; i < realizations; i++)
        errorM[cell * realizations + i] = biasM + sigmaM * random.normal();
    }
    return { realizations, errorM, firstPathDbm, totalDbm: firstPathDbm, lineOfSight, warnings: [] };
  };
  return Object.assign(source, { calls: [] });
}

export const gaussian = (sigmaM = 0.03) => sourceOf(() => ({ sigmaM }));

const turn = (a, b, c) => Math.sign((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]));

/** Ranges that no wall lets through. */
export function opaque() {
  let walls;
  return sourceOf(({ position: from }, to, { surfaces }) => {
    walls ??= sectionAt(surfaces, 1.5);
    return (
      !walls.some(
        ([a, b]) => turn(a, b, from) !== turn(a, b, to) && turn(from, to, a) !== turn(from, to, b),
      ) && {}
    );
  });
}
