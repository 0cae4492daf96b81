import { VERSION } from '../../core/version.ts';
import { engine } from '../engine/client.ts';
import { download } from '../files/transfer.ts';
import { fileStem } from '../ui/format.ts';
import { colour } from '../ui/theme.ts';
import { font } from './chart.ts';
import type { PlotSpec } from './spec.ts';

const MARGIN = 14;
const LINE = 20;

/** Saves a plot as it is on screen, with its title and legend. What repeats it goes in the file's text. */
export async function savePlot(plot: HTMLCanvasElement, title: string, spec: PlotSpec, provenance: object) {
  const ratio = plot.width / plot.clientWidth;
  const legend = spec.series.filter(({ label }) => label);
  const [width, foot] = [plot.clientWidth + 2 * MARGIN, MARGIN + LINE + plot.clientHeight];
  const canvas = new OffscreenCanvas(
    width * ratio,
    (foot + LINE * Math.max(legend.length, 1) + MARGIN) * ratio,
  );
  const pen = canvas.getContext('2d')!;
  pen.scale(ratio, ratio);
  const write = (text: string, x: number, y: number, tint: string, pixels: number) => {
    Object.assign(pen, { fillStyle: colour(tint), font: font(pixels) });
    pen.fillText(text, x, y);
  };
  pen.fillStyle = colour('card');
  pen.fillRect(0, 0, canvas.width, canvas.height);
  pen.drawImage(plot, MARGIN, MARGIN + LINE, plot.clientWidth, plot.clientHeight);
  write(title, MARGIN, MARGIN + 10, 'text', 14);
  legend.forEach((series, i) => write(`● ${series.label}`, MARGIN, foot + LINE * (i + 1), series.colour, 12));
  pen.textAlign = 'right';
  write(`Bridgewave ${VERSION}`, width - MARGIN, foot + LINE, 'muted', 11);
  const pixels = pen.getImageData(0, 0, canvas.width, canvas.height);
  download(`${fileStem(title)}.png`, await engine.encodePlot({ pixels, title, provenance }));
}
