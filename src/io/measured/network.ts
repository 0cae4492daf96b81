export type Complex = [real: number, imaginary: number];
export type ParameterKind = 's' | 'y' | 'z' | 'h' | 'g';

/** For each port, 1 where the matrix takes its current and gives its voltage, and -1 for the reverse. */
const DRIVEN = { z: [1, 1], y: [-1, -1], h: [1, -1], g: [-1, 1] };

const times = ([a, b]: Complex, [c, d]: Complex): Complex => [a * c - b * d, a * d + b * c];

/**
 * One S-parameter of a one- or two-port that is given as a Z, Y, H or G matrix M, from S = D·(I - 2·(I + M)⁻¹)
 * with M normalized and D the diagonal of `DRIVEN`. Ports count from 0. `ohms` is absent when M is normalized already.
 */
export function scatteringOf(
  kind: Exclude<ParameterKind, 's'>,
  entry: (row: number, column: number) => Complex,
  ports: number,
  [to, from]: number[],
  ohms?: number[],
): Complex {
  const driven = DRIVEN[kind];
  const scale = (port: number) => (ohms ? ohms[port] ** (-driven[port] / 2) : 1);
  const sum = (row: number, column: number): Complex => {
    const [real, imaginary] =
      Math.max(row, column) < ports ? times(entry(row, column), [scale(row) * scale(column), 0]) : [0, 0];
    return [real + Number(row === column), imaginary];
  };
  const [diagonal, cross] = [times(sum(0, 0), sum(1, 1)), times(sum(0, 1), sum(1, 0))];
  const [real, imaginary] = [diagonal[0] - cross[0], diagonal[1] - cross[1]];
  const factor = (2 * driven[to]) / (real ** 2 + imaginary ** 2);
  const reciprocal: Complex = [factor * real, -factor * imaginary];
  if (to !== from) return times(sum(to, from), reciprocal);
  const part = times(sum(1 - to, 1 - to), reciprocal);
  return [driven[to] - part[0], -part[1]];
}
