import { InputError } from '../../core/errors.ts';
import { type Complex, scatteringOf } from './network.ts';
import { TouchstoneFile } from './touchstone-file.ts';
import { type Measured, MEASURED_LIMITS, type Sweep } from './types.ts';

export const looksLikeTouchstone = (start: string): boolean =>
  /^[ \t]*(\[version\]|#[ \t]*[kmg]?hz[ \t]+[syzhg][ \t]+(ri|ma|db)\b)/im.test(start);

/** Which of a record's pairs holds an entry. A triangle stands for a symmetric matrix. */
function pairOf({ matrix, ports = 0, byColumns }: TouchstoneFile, row: number, column: number): number {
  const [low, high] = [Math.min(row, column), Math.max(row, column)];
  if (matrix === 'lower') return (high * (high + 1)) / 2 + low;
  if (matrix === 'upper') return low * ports - (low * (low + 1)) / 2 + high;
  return ports === 2 && byColumns ? 2 * column + row : row * ports + column;
}

export function complexOf(format: string, first: number, second: number): Complex {
  if (format === 'ri') return [first, second];
  const magnitude = format === 'db' ? 10 ** (first / 20) : first;
  const angle = (second * Math.PI) / 180;
  return [magnitude * Math.cos(angle), magnitude * Math.sin(angle)];
}

/** Reads one S-parameter of a Touchstone 1 or 2 file: `wanted` as [to, from], else S21, or S11 of a one-port. */
export function readTouchstone(text: string, fileName: string, wanted?: readonly number[]): Measured {
  const file = new TouchstoneFile(text, fileName);
  const { ports = 0, kind, version, format } = file;
  const chosen = wanted ?? [Math.min(2, ports), 1];
  const name = `S${chosen.join(Math.max(...chosen) > 9 ? ',' : '')}`;
  if (Math.max(...chosen) > ports)
    throw new InputError(fileName, `is a ${ports}-port, so it has no ${name}.`);
  if (kind !== 's' && ports > 2) {
    throw new InputError(
      fileName,
      `${kind.toUpperCase()}-parameters are read for up to two ports. Save S-parameters.`,
    );
  }
  const [to, from] = chosen.map((port) => port - 1);
  const ohms = version > 1 ? [file.ohms[0] ?? 50, file.ohms[1] ?? file.ohms[0] ?? 50] : undefined;
  const sweep: Sweep = { kind: 'sweep', name, frequencyGhz: [], real: [], imaginary: [] };
  for (const { line, numbers } of file.records) {
    const entry = (row: number, column: number) => {
      const at = 1 + 2 * pairOf(file, row, column);
      return complexOf(format, numbers[at], numbers[at + 1]);
    };
    const [real, imaginary] =
      kind === 's' ? entry(to, from) : scatteringOf(kind, entry, ports, [to, from], ohms);
    if (!(Math.hypot(real, imaginary) < MEASURED_LIMITS.magnitude)) {
      throw new InputError(`${fileName}:${line}`, `${name} is too large to be a measurement.`);
    }
    sweep.frequencyGhz.push(numbers[0] * file.ghzPerUnit);
    sweep.real.push(real);
    sweep.imaginary.push(imaginary);
  }
  return {
    format: 'touchstone',
    readAs: `${name} of a Touchstone ${version} sweep`,
    series: [sweep],
    skipped: [],
  };
}
