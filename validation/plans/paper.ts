// Drawings as the files that people have.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { initWasm, Resvg } from '@resvg/resvg-wasm';
import { encode } from 'fast-png';
import jpeg from 'jpeg-js';
import type { Drawing } from './drawing.ts';
import { type Point, randomFrom } from './random-plan.ts';

/** A sheet of paper, and where a drawing lies on it. */
export interface Paper {
  /** The metres in a pixel or a point. */
  scale: number;
  /** Its bottom left and top right corners, in the drawing's metres once that is turned by `skewDeg`. */
  corners: Point[];
  skewDeg: number;
}

export function turned([x, y]: Point, degrees: number): Point {
  const [cos, sin] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
  return [x * cos - y * sin, x * sin + y * cos];
}

export function paperFor({ lines, fills }: Drawing, scale: number, skewDeg = 0): Paper {
  const points = [...lines.flatMap((line) => line.points), ...fills.flatMap(({ ring }) => ring)].map(
    (point) => turned(point, skewDeg),
  );
  const corner = (pick: (...values: number[]) => number, margin: number) =>
    [0, 1].map(
      (k) => scale * Math.round((pick(...points.map((point) => point[k])) + margin) / scale),
    ) as Point;
  return { scale, skewDeg, corners: [corner(Math.min, -0.5), corner(Math.max, 1.5)] };
}

const sizeOf = ({ corners: [low, high], scale }: Paper) =>
  [0, 1].map((k) => Math.round((high[k] - low[k]) / scale));

/** The pixel or point at which the drawing's own origin lies. */
export const originOn = ({ corners: [low, high], scale }: Paper): Point => [-low[0] / scale, high[1] / scale];

const installed = (path: string) => readFileSync(createRequire(import.meta.url).resolve(path));
let ready: Promise<void> | undefined;

/** A drawing as a PNG file, or with a `quality` as a noisy scan in a JPEG file. */
export async function asPicture(
  { fills, lines, texts }: Drawing,
  paper: Paper,
  quality?: number,
): Promise<Uint8Array> {
  await (ready ??= initWasm(installed('@resvg/resvg-wasm/index_bg.wasm')));
  const [width, height] = sizeOf(paper);
  const svg = [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}"><rect width="100%" height="100%" fill="white"/>`,
    `<g transform="translate(${originOn(paper)}) scale(${1 / paper.scale} ${-1 / paper.scale}) rotate(${paper.skewDeg})">`,
    ...fills.map(
      ({ ring, grey }) => `<polygon points="${ring}" fill="rgb(${Array(3).fill(Math.round(255 * grey))})"/>`,
    ),
    ...lines.map(
      ({ points, width: pen }) =>
        `<polyline points="${points}" fill="none" stroke="black" stroke-width="${pen}" stroke-linecap="round"/>`,
    ),
    ...texts.map(
      ({ text, at, size }) =>
        `<text transform="translate(${at}) scale(${size / 20} ${-size / 20})" font-size="20">${text}</text>`,
    ),
    '</g></svg>',
  ].join('');
  const font = { fontBuffers: [installed('dejavu-fonts-ttf/ttf/DejaVuSans.ttf')] };
  const data = new Resvg(svg, { font }).render().pixels;
  if (quality === undefined) return encode({ width, height, data });
  const random = randomFrom(quality);
  for (let i = 0; i < data.length; i += 4) data.fill(20 + 0.85 * data[i] + 16 * (random() - 0.5), i, i + 3);
  return jpeg.encode({ width, height, data }, quality).data;
}

/** A PDF file with one page for each stream of drawing commands. `extra` are further objects, numbered from 3. */
export function pdfOf(
  streams: string[],
  [width, height]: number[],
  { extra = [] as string[], trailer = '', resources = '' } = {},
): Uint8Array {
  const first = 3 + extra.length;
  const font = '/Font << /F << /Type /Font /Subtype /Type1 /BaseFont /Helvetica >> >>';
  const objects = [
    '<< /Type /Catalog /Pages 2 0 R >>',
    `<< /Type /Pages /Count ${streams.length} /Kids [${streams.map((_, i) => `${first + 2 * i} 0 R`).join(' ')}] >>`,
    ...extra,
    ...streams.flatMap((stream, i) => [
      `<< /Type /Page /Parent 2 0 R /MediaBox [0 0 ${width} ${height}] /Resources << ${font} ${resources} >> /Contents ${first + 2 * i + 1} 0 R >>`,
      `<< /Length ${stream.length} >>\nstream\n${stream}\nendstream`,
    ]),
  ];
  let text = '%PDF-1.4\n';
  const rows = objects.map((object, i) => {
    const row = `${String(text.length).padStart(10, '0')} 00000 n \n`;
    text += `${i + 1} 0 obj\n${object}\nendobj\n`;
    return row;
  });
  const table = `xref\n0 ${rows.length + 1}\n0000000000 65535 f \n${rows.join('')}`;
  const end = `trailer\n<< /Size ${rows.length + 1} /Root 1 0 R ${trailer} >>\nstartxref\n${text.length}\n%%EOF\n`;
  return Buffer.from(text + table + end, 'latin1');
}

/** A drawing as vector paths in a PDF file, after so many blank pages. Fills are triangles, as CAD programs print them. */
export function asPdf({ fills, lines, texts }: Drawing, paper: Paper, blankPages = 0): Uint8Array {
  const numbers = (values: number[]) => values.map((value) => value.toFixed(4)).join(' ');
  const path = (points: Point[]) => points.map((point, i) => `${numbers(point)} ${i ? 'l' : 'm'}`).join(' ');
  const [cos, sin] = turned([1 / paper.scale, 0], paper.skewDeg);
  const stream = [
    `${numbers([cos, sin, -sin, cos, ...paper.corners[0].map((value) => -value / paper.scale)])} cm`,
    ...fills.flatMap(({ ring: [a, b, c, d], grey }) => [
      `${grey} g ${path([a, b, c])} f`,
      `${path([a, c, d])} f`,
    ]),
    ...lines.map(({ points, width }) => `${width} w ${path(points)} S`),
    ...texts.map(({ text, at, size }) => `0 g BT /F ${size} Tf ${numbers(at)} Td (${text}) Tj ET`),
  ].join('\n');
  return pdfOf([...Array(blankPages).fill(''), stream], sizeOf(paper));
}
