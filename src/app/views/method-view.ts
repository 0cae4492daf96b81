import { html, svg } from 'lit';
import {
  amplitudeDistortion,
  phaseSpread,
  sampleBridge,
  type PhaseSpread,
} from '../../models/bridge/method.ts';
import { SETTINGS } from '../../settings/index.ts';
import '../plots/plot.ts';
import { seriesColour, type PlotSpec, type Series } from '../plots/spec.ts';
import { Store } from '../state/store.ts';
import { card, numberField } from '../ui/controls.ts';
import { AppElement } from '../ui/element.ts';
import { fixed } from '../ui/format.ts';
import './bridge-room.ts';

const parameter = (
  label: string,
  value: number,
  min: number,
  max: number,
  more: { unit?: string; whole?: boolean } = {},
) => ({
  label,
  value,
  limits: { min, max, ...more },
});

const whole = { whole: true };

const PARAMETERS = {
  seed: parameter('Seed', 1, 0, 1e9, whole),
  samples: parameter('Samples', 3, 1, 8, whole),
  hops: parameter('Hops', 200, 2, 5000, whole),
  sigma: parameter('Sigma', 1, 0, 1000),
  start: parameter('Start', 0, -1000, 1000),
  end: parameter('End', 0, -1000, 1000),
  langevinA: parameter('Langevin a', Number(SETTINGS.langevinA.default), 0, 100),
  langevinB: parameter('Langevin b', Number(SETTINGS.langevinB.default), 0, 100),
  drift: parameter('Drift b', -1, -20, 20),
  volatility: parameter('Volatility σ', 0.5, 0, 10),
  firstNs: parameter('First delay', 20, 0, 1000, { unit: 'ns' }),
  secondNs: parameter('Second delay', 40, 0, 1000, { unit: 'ns' }),
  frequencies: parameter('Frequencies', 100, 2, 2000, whole),
};

type Name = keyof typeof PARAMETERS;
type Values = Record<Name, number>;

const values = new Store(
  Object.fromEntries(Object.entries(PARAMETERS).map(([name, { value }]) => [name, value])) as Values,
);

const GROUPS: [string, Name[]][] = [
  ['Figures 1 and 2', ['seed', 'samples']],
  ['Figure 1: bridges', ['hops', 'sigma', 'start', 'end', 'langevinA', 'langevinB']],
  ['Figure 2: amplitude', ['drift', 'volatility']],
  ['Figure 3: phase', ['firstNs', 'secondNs', 'frequencies']],
];

const PROCESSES = [
  ['brownian', '1a. Brownian bridge', 'dX = dW'],
  ['multiplicative', '1b. Multiplicative noise', 'dX = W dW'],
  ['langevin', '1c. Langevin', 'dX = −aX dt + b dW'],
] as const;

const figure = (heading: string, note: string, spec: PlotSpec) =>
  html`<bw-plot .heading=${heading} .note=${note} .spec=${spec} .provenance=${values.state}></bw-plot>`;

const eachSample = ({ samples, seed }: Values, draw: (seed: number) => Pick<Series, 'x' | 'y'>) =>
  Array.from({ length: samples }, (_, i): Series => ({
    ...draw(seed + i),
    colour: seriesColour(i),
    style: 'thin',
  }));

const bridgeFigures = (given: Values) =>
  PROCESSES.map(([process, heading, equation]) =>
    figure(heading, `${equation}, pinned at both ends`, {
      x: { label: 'Hop' },
      y: { label: 'Position on one axis', unit: 'm' },
      series: eachSample(given, (seed) => {
        const y = sampleBridge({ ...given, process, seed });
        return { x: y.map((_, hop) => hop), y };
      }),
    }),
  );

function amplitudeFigure(given: Values) {
  const { time, mean } = amplitudeDistortion(given);
  const samples = eachSample(given, (seed) => ({
    x: time,
    y: amplitudeDistortion({ ...given, seed }).amplitude,
  }));
  return figure('2. Amplitude distortion', 'Black-Scholes: dX = bX dt + σX dW', {
    x: { label: 'Time', unit: 'units of the path' },
    y: { label: 'Amplitude', unit: 'linear' },
    series: [...samples, { label: 'Mean', colour: 'order-0', x: time, y: mean }],
  });
}

function phaseCircle({ phaseRad, resultant }: PhaseSpread, delayNs: number, index: number) {
  const spokes = phaseRad.map(
    (phase) => `M0,0L${Math.cos(phase).toFixed(3)},${(-Math.sin(phase)).toFixed(3)}`,
  );
  const marks = ['0', 'π/2', 'π', '3π/2'].map(
    (text, i) =>
      svg`<text x=${1.17 * Math.cos((i * Math.PI) / 2)} y=${-1.14 * Math.sin((i * Math.PI) / 2)}>${text}</text>`,
  );
  return html`<figure>
    <svg viewBox="-1.3 -1.3 2.6 2.6" role="img" aria-label="The phases after ${delayNs} ns, round a circle">
      <circle r="1" />
      <path d=${spokes.join('')} style="stroke: var(--${seriesColour(index)})" />
      ${marks}
    </svg>
    <figcaption>${delayNs} ns: mean vector ${fixed(resultant, 2)}</figcaption>
  </figure>`;
}

function phaseFigures({ firstNs, secondNs, frequencies }: Values) {
  const delays = [firstNs, secondNs];
  const spreads = delays.map((delayNs) => phaseSpread({ delayNs, frequencies }));
  const circles = html`<div class="circles">
      ${spreads.map((spread, i) => phaseCircle(spread, delays[i], i))}
    </div>
    <footer class="legend">ωτ mod 2π from 3.1 to 10.6 GHz. An even spread has a mean vector of 0.</footer>`;
  return [
    card('3a. Phase spread', circles),
    figure('3b. Group delay', 'dφ/dω is the same at every frequency', {
      x: { label: 'Frequency', unit: 'GHz' },
      y: { label: 'Group delay', unit: 'ns', range: [0, 1.25 * Math.max(...delays, 1)] },
      series: spreads.map(({ frequencyGhz: x, groupDelayNs: y }, i) => ({
        label: `${delays[i]} ns`,
        colour: seriesColour(i),
        x,
        y,
      })),
    }),
  ];
}

function field(name: Name) {
  const { label, limits } = PARAMETERS[name];
  return numberField(label, values.state[name], (value) => values.set({ [name]: value }), limits);
}

/** The paper's figures 1 to 3, live. */
class MethodView extends AppElement {
  protected override watched = [values];

  protected override render() {
    const { state } = values;
    return html`<main class="content">
        <div class="heading">
          <h1>The method: random paths, pinned at both antennas</h1>
          <p>
            Figures 1 to 3 of Hu and Zhu (2006), drawn afresh. A bridge is a random process that is made to
            start at the transmitter and end at the receiver, and its points are a path's bounces. The paper
            then takes an echo's amplitude to wander, and its phases to spread while its group delay stays
            constant.
          </p>
        </div>
        <div class="cards">
          <bw-bridge-room class="wide" .seed=${state.seed}></bw-bridge-room>${bridgeFigures(state)}
          ${amplitudeFigure(state)} ${phaseFigures(state)}
        </div>
      </main>
      <aside class="side" aria-label="Parameters">
        <h2>Parameters</h2>
        ${GROUPS.map(
          ([title, names]) =>
            html`<h3>${title}</h3>
              <div class="pairs">${names.map(field)}</div>`,
        )}
        <button @click=${() => values.set({ seed: state.seed + state.samples })}>Draw new samples</button>
      </aside>`;
  }
}
customElements.define('bw-method-view', MethodView);
