import { html, nothing } from 'lit';
import type { Segment } from '../plan/geometry.ts';
import { imageLayer } from '../plan/layers.ts';
import type { Viewport } from '../plan/viewport.ts';
import { brief, fixed } from '../ui/format.ts';
import { BEYOND, colourOf, cssColour, tally, type Scale, type Values } from './colours.ts';
import type { Grid } from './quantities.ts';

const TICKS = 4;

const swatch = (rgb: number | undefined, text: string) =>
  html`<span
    ><i class="swatch" style="background: ${rgb === undefined ? 'none' : cssColour(rgb)}"></i>${text}</span
  >`;

/** The key to a map: its bar or classes, and what lies beyond them. */
export function colourBar(scale: Scale, values: Values) {
  const { label, unit, range, good, classes } = scale;
  const [low, high] = range;
  const { worse, better, missing, worst } = tally(values, scale);
  const share = (cells: number) =>
    `${fixed(Math.max((100 * cells) / values.length, 0.1), cells < values.length / 100 ? 1 : 0)}%`;
  const empty = missing > 0 ? swatch(undefined, `No value: ${share(missing)}`) : nothing;
  if (classes) return [...classes.map((text, i) => swatch(colourOf(low + i, scale), text)), empty];
  const steps = (count: number) =>
    Array.from({ length: count + 1 }, (_, i) => (i === count ? high : low + (i / count) * (high - low)));
  const ticks = steps(TICKS).map((value) => brief(Number(value.toFixed(6))));
  const ramp = steps(8).map((value) => cssColour(colourOf(value, scale)));
  const [under, over] = [`Under ${ticks[0]}`, `Over ${ticks[TICKS]}`];
  const [bad, fine] = good === 'high' ? [under, over] : [over, under];
  return html`<span>${label}${unit ? ` (${unit})` : ''}</span>
    <div
      class="colour-bar"
      role="img"
      aria-label="Colour bar from ${ticks[0]} to ${ticks[TICKS]} ${unit}. Bright is good."
    >
      <div class="ramp" style="background: linear-gradient(to right, ${ramp.join()})"></div>
      <div class="ticks">${ticks.map((tick) => html`<span>${tick}</span>`)}</div>
    </div>
    ${better > 0 ? swatch(BEYOND.better, `${fine}: ${share(better)}`) : nothing}
    ${worse > 0 ? swatch(BEYOND.worse, `${bad}: ${share(worse)}`) : nothing} ${empty}
    ${worst === undefined ? nothing : html`<span>Worst: ${Number.isFinite(worst) ? `${brief(worst)} ${unit}` : 'no position'}</span>`}`;
}

/** A map's picture, laid on the plan. An `old` one is dimmed. */
export function heatLayer(viewport: Viewport, { x, y, stepM }: Grid, url: string, old = false) {
  const corners: Segment = [
    [x[0] - stepM / 2, y[0] - stepM / 2],
    [x[x.length - 1] + stepM / 2, y[y.length - 1] + stepM / 2],
  ];
  return imageLayer(viewport, url, corners, old ? 'heat old' : 'heat');
}
