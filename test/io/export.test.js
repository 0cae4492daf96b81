import { decode } from 'fast-png';
import Papa from 'papaparse';
import { expect, test, vi } from 'vitest';
import {
  exportMap,
  exportResult,
  RESULT_EXTENSIONS,
  RESULT_PLOTS,
  RESULT_TABLES,
} from '../../src/io/export.ts';
import { writeMat } from '../../src/io/mat.ts';
import { writeNpz } from '../../src/io/npz.ts';
import { STATISTIC_NAMES } from '../../src/signal/types.ts';
import { refusal } from '../scene/support.js';
import { doubles, readNpz, unicode } from './support.js';

const run = {
  version: 1,
  bridgewave: '9.9.9',
  backend: 'cpu',
  settings: { model: 'bbbm', backend: 'auto', pathsPerOrder: [1, 2] },
  warnings: [],
};
const statsOf = (value) => Object.fromEntries(STATISTIC_NAMES.map((name) => [name, value]));
const heard = {
  tx: '=cmd()',
  rx: 'Küche\n# Hz',
  lineOfSight: true,
  referenceNs: 10,
  paths: [
    {
      kind: 'direct',
      order: 0,
      delayNs: 10,
      lengthM: 3,
      amplitude: [0, 0.1],
      points: [
        [0, 0, 0],
        [3, 0, 0],
      ],
    },
  ],
  pdp: { startNs: -0.5, stepNs: 0.5, power: [0, 0.01, 0.001] },
  stats: statsOf(2),
  waveform: { startNs: 0, stepNs: 0.1, real: [1, -1], imaginary: [0, 2] },
  frequencyResponse: { startGhz: 6, stepGhz: 0.025, real: [0.1, 0.1], imaginary: [0, 0] },
};
const silent = {
  ...heard,
  rx: 'sealed',
  lineOfSight: false,
  paths: [],
  pdp: { ...heard.pdp, power: [] },
  stats: statsOf(null),
  waveform: { ...heard.waveform, real: [], imaginary: [] },
  frequencyResponse: { ...heard.frequencyResponse, real: [], imaginary: [] },
};
const result = { ...run, links: [heard, silent] };
const layer = (tx, pathGainDb) => ({
  tx,
  pathGainDb,
  rmsDelaySpreadNs: [1, 2, 3, 4, 5, null],
  lineOfSight: [true, true, true, true, false, false],
});
const map = {
  ...run,
  heightM: 1.2,
  stepM: 1,
  x: [0.5, 1.5, 2.5],
  y: [0.5, 1.5],
  layers: [layer('a', [-40, -50, -50, -50, -60, null]), layer('b', Array(6).fill(-45))],
};

const textOf = (bytes) => Buffer.from(bytes).toString();
const rowsOf = (bytes) =>
  Papa.parse(textOf(bytes), { header: true, dynamicTyping: true, skipEmptyLines: true }).data;

test.each(RESULT_EXTENSIONS)('%s carries the version, and takes a link with no path', (extension) => {
  for (const link of [0, 1]) {
    const bytes = exportResult(result, `out.d/Result${extension.toUpperCase()}`, { link });
    const text = extension === '.npz' ? unicode(readNpz(bytes).bridgewave) : textOf(bytes);
    expect(text).toContain('9.9.9');
    expect(text).not.toMatch(/NaN|Infinity|undefined/);
  }
});

test('JSON is the result itself', () => {
  expect(JSON.parse(textOf(exportResult(result, 'json')))).toEqual(result);
});

test('CSV is a plain table, with the settings in its first row', () => {
  const [profile, paths, links, response] = RESULT_TABLES.map((table) =>
    rowsOf(exportResult(result, 'csv', { table })),
  );
  expect(profile[0]).toMatchObject({
    tx: "'=cmd()",
    powerDb: null,
    version: 1,
    settings: 'model=bbbm backend=cpu pathsPerOrder=1/2',
  });
  expect(profile[2]).toMatchObject({
    rx: heard.rx,
    delayNs: 10.5,
    excessDelayNs: 0.5,
    power: 0.001,
    powerDb: -30,
  });
  expect(paths).toMatchObject([{ kind: 'direct', imaginary: 0.1, powerDb: expect.closeTo(-20) }]);
  expect(links).toMatchObject([{ rmsDelaySpreadNs: 2 }, { rmsDelaySpreadNs: null, lineOfSight: false }]);
  expect(response[1]).toMatchObject({ frequencyGhz: 6.025, gainDb: expect.closeTo(-20) });
});

test('arrays have a row for each link, masks for missing values, and units', () => {
  const arrays = readNpz(exportResult(result, '.npz'));
  expect([arrays.pdpPower.shape, doubles(arrays.pdpPower)]).toEqual([
    [2, 3],
    [0, 0.01, 0.001, 0, 0, 0],
  ]);
  expect([arrays.waveform.type, doubles(arrays.waveform).slice(0, 4)]).toEqual(['<c16', [1, 0, -1, 2]]);
  expect([...new Uint8Array(arrays.rmsDelaySpreadNsValid.buffer)]).toEqual([1, 0]);
  expect(JSON.parse(unicode(arrays.units))).toMatchObject({
    pdpDelayNs: 'ns',
    frequencyGhz: 'GHz',
    pathLengthM: 'm',
  });
});

test('every format carries arrays, tracks, quantiles and convergence', () => {
  const quantiles = { p10: -1, p50: 0, p90: 2 };
  const second = {
    ...heard,
    txElement: 0,
    rxElement: 1,
    frequencyResponse: { ...heard.frequencyResponse, real: [0.3, 0.3] },
  };
  const link = {
    ...heard,
    converged: false,
    paths: [{ ...heard.paths[0], kind: 'diffracted', dopplerHz: -21 }],
    ranging: {
      errorQuantilesM: quantiles,
      phaseDifferenceDeg: 90,
      angleDeg: 30,
      angleQuantilesDeg: quantiles,
    },
    cir: {
      ...heard.waveform,
      errorM: 0.25,
      diagnostics: { preambleCount: 500, firstPathAmplitudes: [7, 8, 9] },
    },
    elements: [{ ...heard, txElement: 0, rxElement: 0 }, second],
    track: { antenna: 'tag', index: 0, timeS: 1.5, position: [4, 5, 6] },
  };
  const rich = { ...run, links: [link] };
  const [, paths, links, response] = RESULT_TABLES.map((table) =>
    rowsOf(exportResult(rich, 'csv', { table })),
  );
  const numbers = {
    rangeErrorP10M: -1,
    rangeErrorP90M: 2,
    phaseDifferenceDeg: 90,
    angleDeg: 30,
    angleP90Deg: 2,
    frameErrorM: 0.25,
    framePreambleCount: 500,
    frameF3: 9,
    timeS: 1.5,
    trackYM: 5,
  };
  expect(links).toMatchObject([{ ...numbers, converged: false }]);
  expect(paths).toMatchObject([{ kind: 'diffracted', dopplerHz: -21 }]);
  expect(response.map(({ rxElement, real }) => `${rxElement} ${real}`)).toEqual([
    '0 0.1',
    '0 0.1',
    '1 0.3',
    '1 0.3',
  ]);

  const arrays = readNpz(exportResult(rich, 'npz'));
  for (const [name, value] of Object.entries({ ...numbers, pathDopplerHz: -21 }))
    expect(doubles(arrays[name])).toEqual([value]);
  expect(doubles(arrays.elementFrequencyResponse)).toEqual([0.1, 0, 0.1, 0, 0.3, 0, 0.3, 0]);
  expect([...new Uint8Array(arrays.converged.buffer)]).toEqual([0]);
  expect(textOf(exportResult(rich, 's2p', { element: 1 }))).toMatch(
    /"converged":false.*"timeS":1.5[^]*\n6 0 0 0\.3 /,
  );
  expect(textOf(exportResult(rich, 'svg', { plot: 'response' }))).toMatch(/not converged[^]*elements 0 → 1/);
  expect(textOf(exportResult(rich, 'svg', { plot: 'track' }))).toContain('Range error of each frame');
});

test("a map's quantiles and detected shares are in its tables", () => {
  const cells = (value) => Array(6).fill(value);
  const more = {
    rangeErrorQuantilesM: { p10: cells(-1), p50: cells(0), p90: cells(2) },
    detectedShare: cells(0.5),
  };
  const rich = { ...map, layers: [{ ...map.layers[0], ...more }] };
  expect(rowsOf(exportMap(rich, 'csv'))[5]).toMatchObject({
    rangeErrorP10M: -1,
    rangeErrorP90M: 2,
    detectedShare: 0.5,
  });
  expect(doubles(readNpz(exportMap(rich, 'npz')).rangeErrorP90M)).toEqual(cells(2));
  expect(textOf(exportMap(rich, 'svg', { quantity: 'rangeErrorP90M' }))).toContain('90th percentile');
});

test('an archive has aligned data, and the same bytes at any time', () => {
  const arrays = {
    taps: { data: Float32Array.of(1, 2, 3, 4), shape: [1, 2], as: 'complex' },
    names: { data: ['a', '📡b'] },
  };
  const bytes = writeNpz(arrays);
  expect(readNpz(bytes)).toMatchObject({
    taps: { type: '<c8', shape: [1, 2], start: 128 },
    names: { type: '<U2', shape: [2] },
  });
  vi.setSystemTime(new Date(2040, 5, 5));
  expect(writeNpz(arrays)).toEqual(bytes);
  vi.useRealTimers();
});

test('MATLAB arrays go column by column', () => {
  const bytes = writeMat({ a: { data: [1, 2, 3, 4, 5, 6], shape: [2, 3] } }, '');
  expect([...new Float64Array(bytes.slice(-48).buffer)]).toEqual([1, 4, 2, 5, 3, 6]);
});

test('Touchstone has the phase of the time of flight, and one link', async () => {
  const lines = textOf(exportResult(result, 's2p', { link: 0 }))
    .trim()
    .split('\n')
    .filter((line) => !line.startsWith('!'));
  expect(lines[0]).toBe('# GHz S RI R 50');
  // 6.025 GHz turns 60¼ times in 10 ns.
  expect(lines[2].split(' ').map(Number)).toEqual(
    [6.025, 0, 0, 0, -0.1, 0, -0.1, 0, 0].map((value) => expect.closeTo(value, 10)),
  );
  expect(await refusal(() => exportResult(result, 's2p'))).toMatch(/holds one link/);
});

test.each(RESULT_PLOTS.filter((plot) => plot !== 'track'))(
  'the %s plot draws the link, and keeps its name as text',
  (plot) => {
    const [drawn, empty] = [0, 1].map((link) => textOf(exportResult(result, 'svg', { plot, link })));
    const blueIn = (svg) => svg.match(/<path[^>]*#0072b2/g).length;
    expect(blueIn(drawn)).toBeGreaterThan(blueIn(empty));
    expect(drawn).toContain('=cmd() → Küche');
  },
);

test('a caption is for people, and the settings are in the file for programs', () => {
  const settings = { model: '4a-cm3', channel: 5, frequencyGhz: 6.48960001, txPowerDbm: -14.317254233256321 };
  const shown = textOf(exportResult({ ...result, settings }, 'svg')).replace(/<metadata>.*/, '');
  expect(shown).toContain('Bridgewave 9.9.9, IEEE 802.15.4a CM3. UWB channel: 5. Frequency: 6.49 GHz.');
  expect(shown).not.toContain('txPowerDbm');
  expect(JSON.parse(decode(exportResult({ ...result, settings }, 'png')).text.Settings)).toEqual(settings);
});

test("a map's CSV and arrays go by transmitter, then y, then x", () => {
  const bytes = exportMap(map, '.csv');
  expect(textOf(bytes)).toMatch(/^tx,x,y,z,pathGainDb,rmsDelaySpreadNs,lineOfSight,/);
  expect(rowsOf(bytes).slice(4, 7)).toMatchObject([
    { tx: 'a', x: 1.5, y: 1.5, z: 1.2, pathGainDb: -60, lineOfSight: false },
    { pathGainDb: null },
    { tx: 'b', x: 0.5, y: 0.5 },
  ]);
  const { pathGainDb } = readNpz(exportMap(map, '.npz'));
  expect([pathGainDb.shape, doubles(pathGainDb)[4]]).toEqual([[2, 2, 3], -60]);
});

test("a map's picture has y up, the strongest cell yellow and an empty cell grey", () => {
  const { data, width } = decode(exportMap(map, 'png', { layer: 0 }));
  const colourAt = (x, y) =>
    Buffer.from(data.subarray(3 * (y * width + x), 3 * (y * width + x + 1))).toString('hex');
  expect([colourAt(200, 500), colourAt(500, 200), colourAt(800, 200)]).toEqual([
    'fde725',
    '440154',
    'd9dce1',
  ]);
});

test.each([
  [() => exportResult(result, 'out.xlsx'), /^out\.xlsx: .*one of \.json, \.csv/],
  [() => exportResult(result, 'csv', { link: 2 }), /from 0 to 1/],
  [() => exportResult(result, 'csv', { table: 'all' }), /one of profile/],
  [() => exportMap(map, 'svg', { colourRange: [1, 0] }), /the lower one first/],
  [() => exportMap(map, 'png', { quantity: 'rangeErrorM' }), /needs a channel/],
])('a bad request is refused, case %#', async (action, message) => {
  expect(await refusal(action)).toMatch(message);
});
