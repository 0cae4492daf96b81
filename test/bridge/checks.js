import { expect } from 'vitest';
import { checkPath, lengthOf, surfacesOf } from './reference.js';

const C = 0.299792458;

export const magnitudeOf = ({ amplitude }) => Math.hypot(...amplitude);

export function expectValid(scene, paths) {
  const surfaces = surfacesOf(scene);
  for (const { points, order, lengthM, delayNs, interactions } of paths) {
    const { broken, bounces, passes } = checkPath(surfaces, points);
    expect(broken, JSON.stringify(points)).toBeUndefined();
    expect([points[0], points[order + 1]]).toEqual([
      scene.transmitters[0].position,
      scene.receivers[0].position,
    ]);
    expect(lengthM).toBeCloseTo(lengthOf(points), 9);
    expect(delayNs).toBeCloseTo(lengthM / C, 9);
    const objectsOf = (type) => interactions.filter((each) => each.type === type).map(({ object }) => object);
    expect(objectsOf('reflection')).toEqual(bounces.map(({ object }) => object));
    expect(objectsOf('transmission').sort()).toEqual(passes.map(({ object }) => object).sort());
  }
}

/** Eq. 8, for a scene whose γ does not vary. */
export function expectAmplitudes(scene, link, exponent) {
  const surfaces = surfacesOf(scene);
  const expected = link.paths.map(({ points }) => {
    const { bounces, passes } = checkPath(surfaces, points);
    const factors = [
      ...bounces.map(({ gamma }) => gamma.mean),
      ...passes.map(({ transmittance }) => transmittance),
    ];
    return (
      Math.sqrt(factors.reduce((product, factor) => product * factor, 1)) *
      lengthOf(points) ** (-exponent / 2)
    );
  });
  link.paths.forEach((path, i) => expect(magnitudeOf(path) / (expected[i] / expected[0])).toBeCloseTo(1, 5));
}
