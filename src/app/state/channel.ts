import { messageOf } from '../../core/errors.ts';
import type { Vec3 } from '../../math/vector.ts';
import type { LinkResult, Path, Result } from '../../result/link.ts';
import type { SceneFile } from '../../scene/schema.ts';
import { engine, sourceOf } from '../engine/client.ts';
import type { LinkJob } from '../engine/runs.ts';
import type { Range } from '../plots/spec.ts';
import { memo } from '../ui/element.ts';
import { currentLink, editor } from './editor.ts';
import { Scheduler, type Stage } from './scheduler.ts';
import { Store } from './store.ts';
import { track } from './tasks.ts';
import { view, type ViewName } from './view.ts';
import type { Files } from './work.ts';

/** The channel on show. */
export interface Shown {
  scene: SceneFile;
  link: LinkResult;
  /** The rest of the result. An estimate from part of the way through a run has none. */
  run?: Omit<Result, 'links'>;
  final: boolean;
}

interface ChannelState {
  shown?: Shown;
  /** A run is `held` while no view shows it. */
  status: 'running' | 'held' | 'done' | 'cancelled' | 'failed';
  error?: string;
  /** The stretch of the profile that is picked. */
  window?: Range;
  /** The one path that is picked, among `shown`'s. */
  path?: Path;
}

export const channel = new Store<ChannelState>({ status: 'running' });

/** Whether a finished run had too few rays for its error bars to be trusted. */
export const isUnsure = ({ link, final }: Shown): boolean => final && link.converged === false;

const samePaths = (a: Path[], b: Path[]) =>
  a.length === b.length &&
  a.every((path, i) => path.delayNs === b[i].delayNs && path.amplitude[0] === b[i].amplitude[0]);

/** Shows a result. As a run refines, what has not changed stays the same object, so it is not drawn again. */
function show({ link, ...rest }: Shown): void {
  const { shown: before, path } = channel.state;
  const earlier =
    before?.scene === rest.scene && before.link.rx === link.rx && before.link.tx === link.tx
      ? before.link
      : undefined;
  const paths = earlier && samePaths(earlier.paths, link.paths) ? earlier.paths : link.paths;
  // An estimate from mid-run has no range. The last one's stands in, so that its cards do not come and go.
  const standIn = rest.run ? {} : { ranging: earlier?.ranging, cir: earlier?.cir };
  channel.set({
    shown: { ...rest, link: { ...standIn, ...link, paths } },
    status: rest.final ? 'done' : 'running',
    error: undefined,
    path: path && paths.includes(path) ? path : undefined,
  });
}

async function run(job: LinkJob, stage: Stage, signal: AbortSignal): Promise<void> {
  const { scene } = job.source;
  const quick = stage === 'quick';
  const simulate = (progress?: (fraction: number) => void) =>
    engine.simulate(
      { ...job, quick },
      {
        signal,
        report({ fraction, link }) {
          progress?.(fraction);
          if (link) show({ scene, link, final: false });
        },
      },
    );
  try {
    const { links, ...rest } = await track({ label: quick ? 'Estimating' : 'Simulating', cancel }, simulate);
    if (!signal.aborted) show({ scene, link: links[0], run: rest, final: !quick });
  } catch (error) {
    if (!signal.aborted) channel.set({ status: 'failed', error: messageOf(error) });
  }
}

const scheduler = new Scheduler({ run });

function cancel(): void {
  scheduler.cancel();
  channel.set({ status: 'cancelled' });
}

const jobFor = memo(
  (scene: SceneFile, files: Files, tx: number, rx: number, probe: Vec3 | undefined): LinkJob => ({
    source: sourceOf({ scene, files }),
    link: [tx, rx],
    probe,
  }),
);

export const currentJob = (): LinkJob =>
  jobFor(editor.present.scene, editor.present.files, ...currentLink(), view.state.probe);

export function runAgain(stage: Stage = 'full'): void {
  channel.set({ status: 'running' });
  scheduler.request(currentJob(), stage);
}

const SHOWING_VIEWS: ViewName[] = ['channel', 'plan', 'map'];
const NOTHING_SHOWN = { shown: undefined, window: undefined, path: undefined, error: undefined };

/** Keeps the channel in step with the scene. What only moves things gets a quick estimate first. */
export function followScene(): void {
  let last: LinkJob | undefined;
  let lastId = editor.present.id;
  const update = () => {
    const job = currentJob();
    if (job === last) return;
    if (!SHOWING_VIEWS.includes(view.state.view)) {
      // Nothing would show the run, and it would take workers from what is on show.
      scheduler.cancel();
      last = undefined;
      if (channel.state.status !== 'held') channel.set({ ...NOTHING_SHOWN, status: 'held' });
      return;
    }
    const sameWork = editor.present.id === lastId;
    const sameSettings = job.source.scene.settings === last?.source.scene.settings;
    [last, lastId] = [job, editor.present.id];
    if (!sameWork) {
      scheduler.cancel();
      channel.set(NOTHING_SHOWN);
    }
    runAgain(sameWork && sameSettings ? 'quick' : 'full');
  };
  editor.subscribe(update);
  view.subscribe(update);
  update();
}
