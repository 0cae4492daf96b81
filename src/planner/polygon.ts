export type Outline = readonly (readonly number[])[];

/** By the even-odd rule, so the winding does not matter. */
export function encloses(outline: Outline, x: number, y: number): boolean {
  let inside = false;
  for (let i = 0, j = outline.length - 1; i < outline.length; j = i++) {
    const [a, b] = [outline[i], outline[j]];
    if (a[1] > y !== b[1] > y && x < a[0] + ((y - a[1]) * (b[0] - a[0])) / (b[1] - a[1])) inside = !inside;
  }
  return inside;
}

export function boundsAround(points: Outline): [left: number, bottom: number, right: number, top: number] {
  const bounds = [Infinity, Infinity, -Infinity, -Infinity] as ReturnType<typeof boundsAround>;
  for (const point of points) {
    for (const axis of [0, 1]) {
      bounds[axis] = Math.min(bounds[axis], point[axis]);
      bounds[2 + axis] = Math.max(bounds[2 + axis], point[axis]);
    }
  }
  return bounds;
}
