/** The corners of the convex hull of some points, by their first two numbers, anticlockwise. Andrew's monotone chain. */
export function convexHull<P extends readonly number[]>(points: readonly P[]): P[] {
  const sorted = points.toSorted((a, b) => a[0] - b[0] || a[1] - b[1]);
  const turnsLeft = (a: P, b: P, c: P) => (b[0] - a[0]) * (c[1] - a[1]) > (b[1] - a[1]) * (c[0] - a[0]);
  return [sorted, sorted.toReversed()].flatMap((sweep) => {
    const chain: P[] = [];
    for (const point of sweep) {
      while (chain.length > 1 && !turnsLeft(chain[chain.length - 2], chain[chain.length - 1], point))
        chain.pop();
      chain.push(point);
    }
    return chain.slice(0, -1);
  });
}
