import { VERSION } from '../../core/version.ts';
import { engine } from '../engine/client.ts';
import { download } from '../files/transfer.ts';
import { fileStem } from '../ui/format.ts';
import { paperColour } from '../ui/theme.ts';
import { createChart, font, type ChartSource } from './chart.ts';

/** 2,100 pixels across, which is a page's 178 mm at 300 dpi. */
const [WIDTH, HEIGHT, MAGNIFICATION] = [672, 380, 3];
const MARGIN = 14;
const LINE = 20;

/** Saves a plot at print size, on white, with its title and legend. What repeats it goes in the file's text. */
export async function savePlot(source: ChartSource, title: string, provenance: object): Promise<void> {
  const size = MAGNIFICATION / devicePixelRatio;
  const chart = createChart(source, document.createElement('div'), WIDTH * size, HEIGHT * size, {
    size,
    colour: paperColour,
  });
  // uPlot draws in a microtask.
  await new Promise((resolve) => setTimeout(resolve));
  const legend = source.spec.series.filter(({ label }) => label);
  const [width, foot] = [WIDTH + 2 * MARGIN, MARGIN + LINE + HEIGHT];
  const height = foot + LINE * Math.max(legend.length, 1) + MARGIN;
  const canvas = new OffscreenCanvas(width * MAGNIFICATION, height * MAGNIFICATION);
  const pen = canvas.getContext('2d')!;
  pen.scale(MAGNIFICATION, MAGNIFICATION);
  const write = (text: string, x: number, y: number, tint: string, pixels: number) => {
    Object.assign(pen, { fillStyle: paperColour(tint), font: font(pixels) });
    pen.fillText(text, x, y);
  };
  pen.fillStyle = paperColour('card');
  pen.fillRect(0, 0, width, height);
  pen.drawImage(chart.ctx.canvas, MARGIN, MARGIN + LINE, WIDTH, HEIGHT);
  chart.destroy();
  write(title, MARGIN, MARGIN + 10, 'text', 14);
  legend.forEach((series, i) => write(`● ${series.label}`, MARGIN, foot + LINE * (i + 1), series.colour, 12));
  pen.textAlign = 'right';
  write(`Bridgewave ${VERSION}`, width - MARGIN, foot + LINE, 'muted', 11);
  const pixels = pen.getImageData(0, 0, canvas.width, canvas.height);
  download(`${fileStem(title)}.png`, await engine.encodePlot({ pixels, title, provenance }));
}
