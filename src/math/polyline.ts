import { add, distance, normalize, scale, subtract, type Vec3 } from './vector.ts';

/** Keeps the last step when the length is a whole number of them, but for rounding. */
const SLACK = 1e-9;

/** A point every `stepM` along the line through `corners`, from the first, with the direction of travel there. */
export function stepsAlong(corners: Vec3[], stepM: number) {
  const points = corners.filter((corner, i) => i === 0 || distance(corner, corners[i - 1]) > 0);
  const reached = [0];
  for (let i = 1; i < points.length; i++) reached.push(reached[i - 1] + distance(points[i - 1], points[i]));
  const lengthM = reached[points.length - 1];
  const at = (index: number): { position: Vec3; heading: Vec3 } => {
    if (points.length === 1) return { position: points[0], heading: [0, 0, 0] };
    let [leg, end] = [0, points.length - 1];
    while (end - leg > 1) {
      const middle = (leg + end) >> 1;
      if (reached[middle] <= index * stepM) leg = middle;
      else end = middle;
    }
    const span = subtract(points[end], points[leg]);
    const along = (index * stepM - reached[leg]) / (reached[end] - reached[leg]);
    return {
      position: along < 1 ? add(points[leg], scale(span, along)) : points[end],
      heading: normalize(span),
    };
  };
  return { count: Math.floor(lengthM / stepM + SLACK) + 1, lengthM, at };
}
