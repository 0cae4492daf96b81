import { html, nothing } from 'lit';
import type { ComparedBackend, ComparedJob, Comparison } from '../../compare/index.ts';
import { columnsOf, JOBS } from '../../compare/labels.ts';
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
import { count, duration } from '../ui/format.ts';

const TITLES: Record<ComparedJob, string> = {
  ensemble: 'Bridge model in the corridor',
  link: 'Physical link in the office',
  map: 'Map of the office',
};

const usualLargest = (job: ComparedJob) => Math.max(...JOBS[job].sizes);
const sizesOf = (job: ComparedJob) => [...JOBS[job].sizes, 10 * usualLargest(job)];

const comparison = new Store<{ job: ComparedJob; largest: number; running: boolean; report?: Comparison }>({
  job: 'ensemble',
  largest: usualLargest('ensemble'),
  running: false,
});

async function start(): Promise<void> {
  const { job, largest } = comparison.state;
  const sizes = sizesOf(job).filter((size) => size <= largest);
  comparison.set({ running: true, report: undefined });
  try {
    const report = await trackCall('Comparing', ({ signal, report: progress }) =>
      engine.compare(
        { job, sizes },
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

const speedSpec = memo(({ job, backends }: Comparison): PlotSpec => {
  const { work, sizes } = JOBS[job];
  const largest = Math.max(sizes[1], ...backends.flatMap(({ runs }) => runs.map((run) => run.size)));
  return {
    x: { label: `${columnsOf(job)[0][0]} in the job`, log: true, range: [0.7 * sizes[0], 1.4 * largest] },
    y: { label: `${work} a second`, log: true },
    series: backends.flatMap((backend, i) => {
      const [x, y] = [backend.runs.map((run) => run.size), backend.runs.map((run) => run.perSecond)];
      return x.length > 0
        ? [{ label: titleOf(backend), colour: seriesColour(i), style: 'marked' as const, x, y }]
        : [];
    }),
  };
});

function backendCard(backend: ComparedBackend, { job, machine: { cores } }: Comparison) {
  const { name, adapter, firstRunMs, runs, skipped, unavailable } = backend;
  const columns = columnsOf(job);
  const table = html`<div class="scroll" tabindex="0" role="group" aria-label="Runs on ${name}">
    <table>
      <thead>
        <tr>
          ${columns.map(([title, help]) => html`<th scope="col" title=${help}>${title}</th>`)}
        </tr>
      </thead>
      <tbody>
        ${runs.map(
          (run) =>
            html`<tr>
              ${columns.map(([, , cell]) => html`<td>${cell(run) ?? '–'}</td>`)}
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
    ${report.backends.map((backend) => backendCard(backend, report))}
  </div>`;

/** One job on each backend of the visitor's machine. */
class CompareView extends AppElement {
  protected override watched = [comparison, tasks];

  protected override render() {
    const { job, largest, running, report } = comparison.state;
    const busy = !running && tasks.state.list.length > 0;
    const sizes = sizesOf(job)
      .slice(1)
      .map((size) => [size, `${count(size)} ${JOBS[job].unit}s`] as const);
    const jobs = Object.entries(TITLES) as [ComparedJob, string][];
    const save = () => download('bridgewave-backends.json', `${JSON.stringify(report, null, 2)}\n`);
    return html`<main class="content">
      <div class="heading">
        <h1>Compare backends</h1>
        <p>
          Runs one job on each backend that this machine has, at growing sizes, and checks that they give the
          same answer. The report names your browser and your graphics adapter, and goes nowhere unless you
          send it.
        </p>
      </div>
      <div class="link-summary">
        ${selectField('Job', job, jobs, (chosen) => comparison.set({ job: chosen, largest: usualLargest(chosen) }))}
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
