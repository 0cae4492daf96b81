import { html, nothing, type PropertyValues } from 'lit';
import type uPlot from 'uplot';
import { attempt } from '../state/notices.ts';
import { card, iconButton } from '../ui/controls.ts';
import { AppElement } from '../ui/element.ts';
import { brief } from '../ui/format.ts';
import { theme } from '../ui/theme.ts';
import { createChart, dataOf, layoutOf, type ChartSource } from './chart.ts';
import { savePlot } from './save-plot.ts';
import { axisTitle, extent, nearestIndex, type PlotSpec, type Range } from './spec.ts';

const ZOOM_STEP = 2;
const PICK_PIXELS = 8;

/** A card with one plot, which zooms by mouse, buttons or keys, and saves itself as a picture. */
export class Plot extends AppElement implements ChartSource {
  static override properties = {
    heading: {},
    spec: { attribute: false },
    highlight: { attribute: false },
    tools: { attribute: false },
    note: { attribute: false },
    zoom: { state: true },
    readout: { state: true },
    enlarged: { state: true },
  };
  heading = '';
  declare spec: PlotSpec;
  highlight?: Range;
  /** More controls for the card's header. */
  tools: unknown = nothing;
  note: unknown = '';
  /** What repeats the plot. It is written into a saved picture. */
  provenance: object = {};
  /** Called on a click, with its x and how far from it still counts. */
  onPick?: (x: number, reach: number) => void;

  protected override watched = [theme];
  private zoom?: Range;
  private readout = '';
  private enlarged = false;
  private chart?: uPlot;
  private layout = '';
  private size = { width: 0, height: 0 };
  private inSight = false;
  private outdated = true;

  private fullRange(): Range {
    const ends = this.spec.series.flatMap(({ x }) => (x.length > 0 ? [x[0], x[x.length - 1]] : []));
    const [low, high] = this.spec.x.range ?? extent(ends);
    if (low < high) return [low, high];
    if (low > high) return this.spec.x.log ? [1, 10] : [0, 1];
    return this.spec.x.log ? [low / 2, low * 2] : [low - 1, low + 1];
  }

  xRange(): Range {
    return this.zoom ?? this.fullRange();
  }

  onZoom(range: Range): void {
    const [low, high] = this.fullRange();
    if (range[1] - range[0] > 1e-5 * (high - low)) this.zoom = range;
  }

  onCursor(x: number | undefined): void {
    const points = this.spec.series.filter((each) => each.x.length > 0);
    if (x === undefined || points.length === 0) return void (this.readout = '');
    const stems = points[0].style === 'stems';
    const candidates = (stems ? points : points.slice(0, 1)).map((each) => {
      const i = nearestIndex(each.x, x);
      return [each.x[i], each.y[i]];
    });
    const [at, value] = candidates.sort((a, b) => Math.abs(a[0] - x) - Math.abs(b[0] - x))[0];
    this.readout = `${Number(at.toPrecision(5))} ${this.spec.x.unit ?? ''}: ${brief(value)} ${this.spec.y.unit ?? ''}`;
  }

  /** Widens the view by `factor`, and moves it by `shift` of its width. */
  private adjust(factor: number, shift = 0): void {
    const [[low, high], [first, last]] = [this.xRange(), this.fullRange()];
    const width = (high - low) * factor;
    if (width >= last - first) return void (this.zoom = undefined);
    const aim = factor < 1 && this.highlight ? this.highlight[0] : (low + high) / 2 + shift * width;
    const start = Math.max(first, Math.min(aim - width / 2, last - width));
    this.onZoom([start, start + width]);
  }

  private onKey(event: KeyboardEvent): void {
    const [low, high] = this.xRange();
    const action = {
      '+': () => this.adjust(1 / ZOOM_STEP),
      '=': () => this.adjust(1 / ZOOM_STEP),
      '-': () => this.adjust(ZOOM_STEP),
      '0': () => (this.zoom = undefined),
      Enter: () => this.onPick?.((low + high) / 2, (high - low) / 2),
      ArrowLeft: () => this.adjust(1, -0.2),
      ArrowRight: () => this.adjust(1, 0.2),
    }[event.key];
    if (!action || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    action();
  }

  private onClick({ clientX }: MouseEvent): void {
    if (!this.chart) return;
    const left = clientX - this.chart.over.getBoundingClientRect().left;
    const x = this.chart.posToVal(left, 'x');
    this.onPick?.(x, this.chart.posToVal(left + PICK_PIXELS, 'x') - x);
  }

  /** Lifts the card over the page, where the browser closes it on Esc or a click outside. */
  private toggleSize(): void {
    const section = this.querySelector('section')!;
    if (this.enlarged) return section.hidePopover();
    section.popover = 'auto';
    section.ontoggle = ({ target, newState }) => {
      if (target !== section) return;
      this.enlarged = newState === 'open';
      if (!this.enlarged) section.popover = null;
    };
    section.showPopover();
  }

  private get holder(): HTMLElement {
    return this.querySelector('.chart')!;
  }

  /** Draws what has changed, unless the plot is out of sight: a drag should pay only for what it shows. */
  private draw(): void {
    const { width, height } = this.size;
    if (!(this.inSight || this.enlarged) || width === 0) return;
    const layout = layoutOf(this.spec);
    if (!this.chart || layout !== this.layout) {
      this.chart?.destroy();
      this.chart = createChart(this, this.holder, width, height);
    } else {
      if (this.chart.width !== width || this.chart.height !== height) this.chart.setSize(this.size);
      if (this.outdated) this.chart.setData(dataOf(this.spec));
    }
    this.layout = layout;
    this.outdated = false;
  }

  protected override firstUpdated(): void {
    this.watchSize(this.holder, (width, height) => {
      this.size = { width: Math.floor(width), height: Math.floor(height) };
      this.draw();
    });
    const sight = new IntersectionObserver(
      (entries) => {
        this.inSight = entries.at(-1)!.isIntersecting;
        this.draw();
      },
      { rootMargin: '100px' },
    );
    sight.observe(this);
    this.onRemoval(() => {
      sight.disconnect();
      this.chart?.destroy();
    });
  }

  protected override updated(changed: PropertyValues): void {
    this.outdated ||= ['spec', 'highlight', 'zoom'].some((name) => changed.has(name));
    this.draw();
  }

  protected override render() {
    const { heading, spec } = this;
    const save = () => savePlot({ spec, xRange: () => this.xRange() }, heading, this.provenance);
    const tools = html`${this.tools}
    ${this.zoom ? iconButton('fit', `Show all: ${heading}`, () => (this.zoom = undefined)) : nothing}
    ${iconButton('zoom', `Zoom in: ${heading}`, () => this.adjust(1 / ZOOM_STEP))}
    ${iconButton(this.enlarged ? 'close' : 'enlarge', `${this.enlarged ? 'Put back' : 'Enlarge'}: ${heading}`, () => this.toggleSize())}
    ${iconButton('download', `Save as PNG: ${heading}`, () => attempt(save))}`;
    const body = html`<div
        class="chart"
        role="img"
        tabindex="0"
        aria-label="${axisTitle(spec.y)} against ${axisTitle(spec.x)}. Plus and minus zoom, and the arrows pan."
        @keydown=${this.onKey}
        @click=${this.onClick}
        @dblclick=${() => (this.zoom = undefined)}
      ></div>
      <footer class="legend">
        ${spec.series.map(({ label, colour }) =>
          label ? html`<span><i style="background: var(--${colour})"></i>${label}</span>` : nothing,
        )}
        <span class="note">${this.note}</span>
        <span class="readout">${this.readout}</span>
      </footer>`;
    return card(heading, body, tools, 'plot');
  }
}
customElements.define('bw-plot', Plot);
