import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { readTable, writeCsv } from '../../src/io/csv.ts';
import { readGainTable } from '../../src/io/gain-table.ts';
import { parsePosition, readPositions } from '../../src/io/positions.ts';
import { refusal, SAVINGS } from '../scene/support.js';

describe('positions', () => {
  const CLEAN = 'name,x,y,z\na,1.5,-2,3\nb,4,5.25,6\n';
  const EXPECTED = [
    { name: 'a', position: [1.5, -2, 3] },
    { name: 'b', position: [4, 5.25, 6] },
  ];

  test.each([
    ...Object.entries(SAVINGS).map(([how, save]) => [how, save(CLEAN)]),
    ['semicolons and decimal commas', 'name;x;y;z\na;1,5;-2;3\nb;4;5,250;6'],
    ['quoted decimal commas', 'name,x,y,z\na,"1,5",-2,3\nb,4,"5,25",6'],
    ['tabs', CLEAN.replaceAll(',', '\t')],
    ['aligned columns', '# name  x  y  z\n  a   1.5  \u22122  3\n  b   4  5.25  6'],
    ["Excel's sep line", `sep=;\n${CLEAN.replaceAll(',', ';')}`],
    [
      'titles, empty rows and empty columns',
      'Survey,2024,,,\n,,,,\nName,X,Y,Z,\na,1.5,-2,3,\n,,,,\nb,4,5.25,6,',
    ],
    ['other columns and units', 'z_cm,note,Label,Y [m],x (mm)\n300,hi,a,-2,1500\n600,,b,5.25,4000'],
    ['a row of units', 'name,x,y,z\n,mm,m,m\na,1500,-2,3\nb,4000,5.25,6'],
    ['no header', 'Anchors\na, 1.5, -2, 3\nb, 4, 5.25, 6'],
    ['a repeated header', CLEAN.replace('b,', 'name,x,y,z\nb,')],
  ])('saved with %s read like clean ones', (_, content) => {
    expect(readPositions(content, 'a.csv')).toEqual(EXPECTED);
  });

  test.each([
    ['x,y,z\n1,2,3\n1,two,3', /a\.csv:3: column "y" must be a finite number, not "two"/],
    ['1,b,c\n1,2,3\n4,5,6', /a\.csv:1/],
    ['x,y,z\n1,2,', /a\.csv:2: column "z" is empty/],
    ['x,y\n1,2', /no column z/],
    ['x,y,z\n1,5,2,5,3,5', /a\.csv:2: has 6 cells.*decimal commas/],
    ['1,2,3,4', /name the columns in a header/],
    ['x\ty\tz\n1,234\t2\t3', /a\.csv:2: "1,234" could be a decimal or have a thousands separator/],
    ['x;y;z\n1.234;2,5;3', /"1.234" could be/],
    ['x,x,y,z\n1,2,3,4', /more than one column/],
    ['x (yd),y,z\n1,2,3', /unit "yd"/],
    ['name,x,y,z\nb,1,2,3\n"a,1,2,3', /a\.csv:3: a quote is never closed/],
    ['x,y,z', /no rows of numbers/],
    [Buffer.from('PK\x03\x04'), /workbook/],
  ])('are refused, case %#', async (content, message) => {
    expect(await refusal(() => readPositions(content, 'a.csv'))).toMatch(message);
  });

  test('keep names with spaces between tabs, and warn of a row of totals', () => {
    const warn = vi.fn();
    const names = readPositions('name\tx\ty\tz\ndoor 2\t1\t2\t3\nTotal\t1\t2\t3', 'a.csv', warn).map(
      ({ name }) => name,
    );
    expect(names).toEqual(['door 2', 'Total']);
    expect(warn).toHaveBeenCalledWith(expect.stringContaining('a.csv:3: the row "Total"'));
  });

  test('can be typed', async () => {
    for (const text of ['1,-2,1.2', '[1, -2, 1.2]', '1 -2 1.2', '1;-2;1,2'])
      expect(parsePosition(text, '--tx')).toEqual([1, -2, 1.2]);
    for (const text of ['1,2', '1,,2', '1,2,3,4', '0x1,2,3'])
      expect(await refusal(() => parsePosition(text, '--tx'))).toMatch(/^--tx: must be x,y,z/);
  });
});

test('written numbers read back exactly (seed 5)', () => {
  const number = fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0);
  const property = fc.property(fc.array(fc.tuple(number, number), { minLength: 1 }), (rows) => {
    const table = readTable(writeCsv(['a', 'b'], rows), 'a.csv');
    expect(table.rows.map((row) => [0, 1].map((column) => table.number(row, column)))).toEqual(rows);
  });
  fc.assert(property, { seed: 5 });
});

test('written text is never a formula, and NaN is never written', () => {
  expect(
    writeCsv(
      ['a', 'b'],
      [
        ['=1+1', -1],
        ['@x\ny', NaN],
        ['say "hi", ok', null],
      ],
    ),
  ).toBe(`a,b\n"'=1+1",-1\n"'@x\ny",\n"say ""hi"", ok",\n`);
});

describe('gain tables', () => {
  const RADIANS = Math.PI / 180;
  const steps = (from, to, step) => Array.from({ length: (to - from) / step + 1 }, (_, i) => from + i * step);
  /** A beam that leans towards +x, +y and +z by different amounts, and whose mean is 1. */
  const beam = (theta, phi) =>
    1 +
    Math.sin(theta * RADIANS) * (0.6 * Math.cos(phi * RADIANS) + 0.3 * Math.sin(phi * RADIANS)) +
    0.5 * Math.cos(theta * RADIANS);
  const dbi = (theta, phi) => 10 * Math.log10(beam(theta, phi));
  const table = (header, firsts, seconds, gain) =>
    writeCsv(
      header,
      firsts.flatMap((a) => seconds.map((b) => [a, b, gain(a, b)])),
    );

  test.each([
    [
      'theta and phi',
      table(['Theta [deg]', 'Phi [deg]', 'gainDbi'], steps(0, 180, 5), steps(0, 360, 5), dbi),
    ],
    [
      'azimuth and elevation',
      table(['azimuth', 'elevation', 'gain_dBi'], steps(-180, 175, 5), steps(-90, 90, 5), (az, el) =>
        dbi(90 - el, az),
      ),
    ],
    [
      'cuts through the poles',
      table(['theta', 'phi', 'Gain (dBi)'], steps(-180, 180, 5), steps(0, 175, 5), dbi),
    ],
  ])('by %s give the pattern between their samples', (_, text) => {
    const warn = vi.fn();
    const { columns, gain } = readGainTable(text, 'a.csv', warn);
    const worst = gain.reduce(
      (most, value, i) => Math.max(most, Math.abs(value - beam(Math.floor(i / columns), i % columns))),
      0,
    );
    expect(worst).toBeLessThan(0.002);
    expect(warn).not.toHaveBeenCalled();
  });

  test('that radiate more than they are fed get a warning', () => {
    const warn = vi.fn();
    readGainTable('theta,gain\n0,6\n90,6\n180,6', 'a.csv', warn);
    expect(warn).toHaveBeenCalledWith(expect.stringContaining('6.0 dBi'));
  });

  test.each([
    ['0,0,1\n90,0,1', /needs a header/],
    ['theta,gain\n0,0\n1.57,0\n3.14,0', /do not cover the sphere/],
    ['theta,phi,gain\n0,0,0\n90,0,0\n180,0,0', /no gain over 360° of phi/],
    ['theta,gain\n0,0\n90,0\n90,3\n180,0', /a\.csv:4: .*one frequency/],
    ['theta,gain [V/m]\n0,1', /must be in dBi/],
  ])('are refused, case %#', async (text, message) => {
    expect(await refusal(() => readGainTable(text, 'a.csv', () => {}))).toMatch(message);
  });
});

test('a point that could group thousands in a table with semicolons gets a warning', () => {
  const warn = vi.fn();
  expect(readPositions('x;y;z\n1.200;2;3', 'a.csv', warn)).toEqual([{ position: [1.2, 2, 3] }]);
  expect(warn).toHaveBeenCalledWith(
    expect.stringMatching(/a\.csv:2: the point in "1.200" was read as a decimal point/),
  );
  warn.mockClear();
  readPositions('x;y;z\n1.200;2.5;3', 'a.csv', warn);
  expect(warn).not.toHaveBeenCalled();
});
