import { expect, test } from 'vitest';
import { readGainTable } from '../../src/io/gain-table.ts';
import { refusal } from './support.js';

const THETAS = [0, 30, 60, 90, 120, 150, 180];
const PHIS = [0, 90, 180, 270];
/** A short dipole, leaning towards +x. */
const gain = (theta, phi) =>
  Math.sin((theta * Math.PI) / 180) ** 2 * (1.5 + 0.5 * Math.cos((phi * Math.PI) / 180)) + 1e-4;
const linear = (theta, phi) => gain(theta, phi).toFixed(5);
const db = (theta, phi) => (10 * Math.log10(gain(theta, phi))).toFixed(4);
const table = (header, row) =>
  [header, ...PHIS.flatMap((phi) => THETAS.map((theta) => row(theta, phi)))].join('\n');
const cst = (unit) =>
  `Theta [deg.]  Phi   [deg.]  Abs(Grlz)[${unit}]   Abs(Theta)[${unit}]  Phase(Theta)[deg.]  Ax.Ratio[dB    ]  \n${'-'.repeat(90)}`;

test.each([
  ['HFSS in decibels', table('"Phi [deg]","Theta [deg]","dB(GainTotal) []"', (t, p) => [p, t, db(t, p)])],
  [
    'HFSS, linear',
    table('"Freq [GHz]","Phi [deg]","Theta [deg]","GainTotal []"', (t, p) => [6.5, p, t, linear(t, p)]),
  ],
  [
    'HFSS, with a column for each cut',
    [
      ['"Theta [deg]"', ...PHIS.map((phi) => `"dB(RealizedGainTotal) [] - Freq='6.5GHz' Phi='${phi}deg'"`)],
      ...THETAS.map((theta) => [theta, ...PHIS.map((phi) => db(theta, phi))]),
    ].join('\n'),
  ],
  [
    'CST in decibels',
    table(cst('dBi   '), (t, p) => `  ${t}.000   ${p}.000   ${db(t, p)}  -3.0  90.0  40.0`),
  ],
  ['CST, linear', table(cst('      '), (t, p) => `  ${t}.000   ${p}.000   ${linear(t, p)}  0.5  90.0  40.0`)],
  [
    'Feko',
    table(
      '##File Type: Far field\n#Frequency:   6.5E+09\n#No. of Theta Samples: 7\n#   "Theta"   "Phi"   "Gain(Theta)"   "Gain(Phi)"   "Gain(Total)"',
      (t, p) => `   ${t}   ${p}   -3   -9   ${db(t, p)}`,
    ),
  ],
  ['a linear unit', table('theta,phi,gain (linear)', (t, p) => [t, p, linear(t, p)])],
  ['dBd', table('theta,phi,gain_dbd', (t, p) => [t, p, db(t, p) - 2.15])],
  ['linear values and no unit', table('theta,phi,gain', (t, p) => [t, p, linear(t, p)]), /read as linear/],
])('a gain table with the header of %s has its gains', (_, text, warning = /^$/) => {
  const warnings = [];
  const read = readGainTable(text, 'gain.csv', (message) => warnings.push(message));
  for (const theta of THETAS)
    for (const phi of PHIS) expect(read.gain[360 * theta + phi]).toBeCloseTo(gain(theta, phi), 3);
  expect(warnings.join()).toMatch(warning);
});

test.each([
  ['"Theta [deg]","Phi [deg]","GainTotal []"', /gain.csv:2: a linear gain cannot be negative/],
  ['"Theta [deg]","Phi [deg]","rETotal [mV]"', /export the total gain, not the field/],
  ['theta,phi,gain [V/m]', /must be in dBi, dBd or linear, not "v\/m"/],
])('%s is refused', async (header, message) => {
  expect(
    await refusal(() =>
      readGainTable(
        table(header, (t, p) => [t, p, db(t, p)]),
        'gain.csv',
        () => {},
      ),
    ),
  ).toMatch(message);
});
