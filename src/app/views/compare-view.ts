import { html, nothing } from 'lit';
import type { ComparedBackend, ComparedRun, Comparison } from '../../compare/index.ts';
import { engine } from '../engine/client.ts';
import { download } from '../files/transfer.ts';
import '../plots/plot.ts';
import { seriesColour, type PlotSpec } from '../plots/spec.ts';
import { BACKEND_TITLES } from '../shell/status-bar.ts';
import { attempt } from '../state/notices.ts';
import { Store } from '../state/store.ts';
import { tasks, trackCall } from '../state/tasks.ts';
import { card, selectField } from '../ui/controls.ts';
import { AppElement, memo } from '../ui/element.ts';
import { count, duration, fixed } from '../ui/format.ts';

const SIZES = [1, 10, 100, 1000, 10_000, 100_000];

const comparison = new Store<{ largest: number; running: boolean; report?: Comparison }>({
  largest: 10_000,
  running: false,
});

async function start(): Promise<void> {
  const sizes = SIZES.filter((size) => size <= comparison.state.largest);
  comparison.set({ running: true, report: undefined });
  try {
    const report = await trackCall('Comparing', ({ signal, report: progress }) =>
      engine.compare(
        { sizes },
        {
          signal,
          report(update) {
            progress(update.fraction);
            comparison.set({ report: update.report });
          },
        },
      ),
    );
    comparison.set({ report });
  } finally {
    comparison.set({ running: false });
  }
}

const titleOf = ({ name, adapter }: ComparedBackend) =>
  BACKEND_TITLES[name] + (adapter?.software ? ' (software)' : '');

const speedSpec = memo(({ backends }: Comparison): PlotSpec => ({
  x: {
    label: 'Realizations in the job',
    log: true,
    range: [0.7, 1.4 * Math.max(10, ...backends.flatMap(({ runs }) => runs.map((run) => run.realizations)))],
  },
  y: { label: 'Valid paths a second', log: true },
  series: backends.flatMap((backend, i) => {
    const [x, y] = [
      backend.runs.map((run) => run.realizations),
      backend.runs.map((run) => run.pathsPerSecond),
    ];
    return x.length > 0
      ? [{ label: titleOf(backend), colour: seriesColour(i), style: 'marked' as const, x, y }]
      : [];
  }),
}));

const percent = (share: number | undefined, digits: number) =>
  share === undefined ? '–' : `${fixed(100 * share, digits)}%`;

const COLUMNS: [title: string, help: string, cell: (run: ComparedRun) => string][] = [
  ['Realizations', '', (run) => count(run.realizations)],
  ['Paths a second', 'Valid paths over the whole time.', (run) => count(run.pathsPerSecond)],
  ['Set-up (ms)', 'Packing, uploading and compiling.', (run) => fixed(run.setupMs, 1)],
  ['Compute (ms)', '', (run) => fixed(run.computeMs, 1)],
  ['Read-back (ms)', '', (run) => fixed(run.readbackMs, 1)],
  ['Same paths', "Within 1 mm of the CPU's.", (run) => percent(run.agreement?.pathsWithin1mm, 1)],
  [
    'Profile gap',
    "The energy that is in other bins than the CPU's.",
    (run) => percent(run.agreement?.profileDifference, 3),
  ],
];

function backendCard(backend: ComparedBackend, cores: number) {
  const { name, adapter, firstRunMs, runs, skipped, unavailable } = backend;
  const table = html`<div class="scroll" tabindex="0" role="group" aria-label="Runs on ${name}">
    <table>
      <thead>
        <tr>
          ${COLUMNS.map(([title, help]) => html`<th scope="col" title=${help}>${title}</th>`)}
        </tr>
      </thead>
      <tbody>
        ${runs.map(
          (run) =>
            html`<tr>
              ${COLUMNS.map(([, , cell]) => html`<td>${cell(run)}</td>`)}
            </tr>`,
        )}
      </tbody>
    </table>
  </div>`;
  const notes = [
    name === 'cpu'
      ? `${cores} threads. The others are checked against it.`
      : adapter && `Adapter: ${adapter.name}.`,
    firstRunMs !== undefined && `The first, cold run took ${duration(firstRunMs)}.`,
    skipped.length > 0 && `Skipped as too slow: ${skipped.map(count).join(' and ')}.`,
    unavailable,
  ];
  const flag = adapter?.software
    ? html`<span class="flag">Software adapter: not a GPU's speed</span>`
    : nothing;
  const body = html`${runs.length > 0 ? table : nothing}
    <footer class="legend">${notes.filter(Boolean).join(' ')}</footer>`;
  return card(BACKEND_TITLES[name], body, flag, 'wide low');
}

const results = (report: Comparison) =>
  html`<div class="cards">
    <bw-plot class="wide" heading="Speed" .spec=${speedSpec(report)} .provenance=${report}></bw-plot>
    ${report.backends.map((backend) => backendCard(backend, report.machine.cores))}
  </div>`;

/** One job on each backend of the visitor's machine. */
class CompareView extends AppElement {
  protected override watched = [comparison, tasks];

  protected override render() {
    const { largest, running, report } = comparison.state;
    const busy = !running && tasks.state.list.length > 0;
    const sizes = SIZES.slice(1).map((size) => [size, `${count(size)} realizations`] as const);
    const save = () => download('bridgewave-backends.json', `${JSON.stringify(report, null, 2)}\n`);
    return html`<main class="content">
      <div class="heading">
        <h1>Compare backends</h1>
        <p>
          Runs the corridor's bridge model on each backend that this machine has, at growing sizes, and checks
          that they draw the same paths. The report names your browser and your graphics adapter, and goes
          nowhere unless you send it.
        </p>
      </div>
      <div class="link-summary">
        ${selectField('Up to', largest, sizes, (chosen) => comparison.set({ largest: chosen }))}
        <div class="buttons">
          <button class="primary" ?disabled=${running || busy} @click=${() => attempt(start)}>
            Run the comparison
          </button>
          <button ?disabled=${running || !report} @click=${save}>Save the report</button>
        </div>
        ${busy ? html`<span class="hint">Another run is using the cores. Let it finish, or cancel it.</span>` : nothing}
      </div>
      ${report ? results(report) : nothing}
    </main>`;
  }
}
customElements.define('bw-compare-view', CompareView);
