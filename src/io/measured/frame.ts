import { InputError } from '../../core/errors.ts';
import { checkLimit } from '../../scene/limits.ts';
import { having, numbersOf, type Sheet } from './columns.ts';
import { type Frame, MEASURED_LIMITS } from './types.ts';
import type { Taps } from './values.ts';

/** Makes a sheet's frames from their taps, with the preamble count and the first path that each one's `row` gives. */
export function frameMaker(sheet: Sheet): (taps: Taps, row: number, firstTap: number) => Frame {
  const [[firstPath], [preamble]] = [having(sheet, 'firstPath'), having(sheet, 'preamble')];
  return ({ real, imaginary }, row, firstTap) => {
    const place = sheet.place(row);
    checkLimit(real.length, MEASURED_LIMITS.tapsInFrame, 'taps in a frame', place);
    if (real.length < 2) throw new InputError(place, 'a frame needs two or more evenly spaced taps.');
    const [symbols] = preamble ? numbersOf(sheet, preamble, [row]) : [1];
    if (symbols < 1) throw new InputError(place, 'the preamble count must be 1 or more.');
    return {
      real: real.map((value) => value / symbols),
      imaginary: imaginary.map((value) => value / symbols),
      stated: firstPath && { index: firstPath.values[row], firstTap, line: sheet.lines[row] },
    };
  };
}
