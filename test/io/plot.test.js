import fc from 'fast-check';
import { XMLValidator } from 'fast-xml-parser';
import { expect, test } from 'vitest';
import { scaleOf } from '../../src/io/plot/axes.ts';
import { BEYOND_BRIGHT, BEYOND_DARK, colourScale } from '../../src/io/plot/colour-bar.ts';
import { heatMap } from '../../src/io/plot/heat.ts';
import { linePlot } from '../../src/io/plot/lines.ts';
import { writeSvg } from '../../src/io/plot/page.ts';
import { resvgPixels } from '../../src/io/plot/resvg.ts';
import { text } from '../../src/io/plot/shapes.ts';

const span = (max) => ({ label: 'm', min: 0, max });

test('ticks are round numbers, on linear and logarithmic axes', () => {
  const ticks = (axis, values) =>
    scaleOf(axis, [values], 6)
      .ticks.map((tick) => tick.text)
      .join(' ');
  expect(ticks({}, [-0.05, null, 0.31])).toBe('0 0.1 0.2 0.3');
  expect(ticks({ log: true }, [0, 0.9, 60])).toBe('1 2 5 10 20 50');
  expect(ticks({ log: true }, [1e-5, 0.1])).toBe('1e-5 1e-4 0.001 0.01 0.1');
});

test('any name stays text, and any number leaves the picture well formed', () => {
  const name = fc.oneof(
    fc.string({ unit: 'binary' }),
    fc.constantFrom('</text><script>', '"&\'', '\0\ud800'),
  );
  const property = fc.property(name, fc.array(fc.option(fc.double())), (label, y) => {
    const series = [{ label, x: y.map((_, i) => i), y, low: y, high: y }];
    const figures = [
      linePlot({ title: label, x: { label }, y: { label, min: -1, max: 1 }, series }),
      heatMap({
        x: span(2),
        y: span(1),
        columns: 1,
        values: y,
        colours: span(1),
        markers: [{ label, at: [1, 1] }],
      }),
    ];
    const svg = writeSvg(figures, { title: label, caption: label, text: { label } });
    expect(XMLValidator.validate(svg)).toBe(true);
    expect(svg).not.toMatch(/<script|NaN|Infinity|\0/);
  });
  fc.assert(property, { seed: 1, numRuns: 25 });
});

test('a fixed scale keeps its colours whatever the data, and marks what lies beyond it', () => {
  const coloursOf = (bar, values) => values.map(colourScale(bar, values).colourOf);
  expect(coloursOf(span(1), [-0.1, 0, 1, 3])).toEqual([BEYOND_DARK, 0x440154, 0xfde725, BEYOND_BRIGHT]);
  expect(coloursOf({ ...span(1), reversed: true }, [0, 0.5, Infinity])).toEqual([
    0xfde725,
    0x21918c,
    BEYOND_DARK,
  ]);
  const svgOf = (values) =>
    writeSvg([heatMap({ x: span(2), y: span(1), columns: 2, values, colours: span(1) })]);
  expect(svgOf([0.5, 3.14159])).toContain('>to 3.14<');
  expect(svgOf([0.5, 0.7])).not.toContain('>to ');
});

test('resvg has a font, and outlives a picture that it cannot read', () => {
  expect(() => resvgPixels('<svg')).toThrow(/could not be painted/);
  const inked = (words) =>
    resvgPixels(writeSvg([{ width: 40, height: 20, shapes: [text(words, 2, 10)] }])).some(
      (value) => value < 99,
    );
  expect([inked('Ωü'), inked(' ')]).toEqual([true, false]);
});
