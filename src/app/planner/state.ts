import { messageOf } from '../../core/errors.ts';
import type { MapName } from '../../planner/maps.ts';
import type {
  Assessment,
  CellDetail,
  Placement,
  PlannerProgress,
  Planning,
  Score,
} from '../../planner/types.ts';
import { engine, sourceOf } from '../engine/client.ts';
import type { Call } from '../engine/rpc.ts';
import { currentScene, defined, edit, editor, modelOf } from '../state/editor.ts';
import { wasCancelled } from '../state/notices.ts';
import { Store } from '../state/store.ts';
import { trackCall } from '../state/tasks.ts';
import { view } from '../state/view.ts';
import type { Point } from '../state/work.ts';

interface PlannerState {
  map: MapName;
  status: 'running' | 'done' | 'cancelled' | 'failed';
  error?: string;
  assessment?: Assessment;
  /** The share that passed before the anchors last changed, if nothing else has. */
  shareBefore?: number;
  /** The kept layouts' scores, once they are up to date. */
  scores?: Score[];
  picked?: Point;
  cell?: CellDetail;
  /** What a drag or a click on the plan adds. */
  adding?: 'zones' | 'keepOut' | 'anchor';
  /** The number of anchors to place. Without it, the fewest that will do. */
  count?: number;
  /** While anchors are being placed. */
  placing?: PlannerProgress;
  /** It holds for as long as `site` does, and its notes for as long as `anchors` do too. */
  placement?: Pick<Placement, 'curve' | 'notes'> & { site: unknown[]; anchors: string };
}

export const planner = new Store<PlannerState>({ map: 'pass', status: 'running' });

export const planning = (): Planning => currentScene().planning ?? {};

export const editPlanning = (change: Planning): void =>
  edit({ scene: { ...currentScene(), planning: defined({ ...planning(), ...change }) } });

/** All that a verdict depends on, but for the anchors. */
export function siteInputs(): unknown[] {
  const { scene, files, id } = editor.present;
  const {
    layouts: _layouts,
    keepOut: _keepOut,
    mounts: _mounts,
    mountHeightM: _height,
    ...requirement
  } = planning();
  const tag = { ...scene.receivers[0], position: requirement.heightM ?? scene.receivers[0]?.position[2] };
  return [id, scene.objects, scene.materials, scene.settings, files, JSON.stringify([requirement, tag])];
}

export const anchorsKey = (anchors = currentScene().transmitters): string =>
  JSON.stringify(anchors.map((anchor) => ({ ...anchor, locked: undefined })));

export const areSame = (a: unknown[], b: unknown[]): boolean =>
  a.length === b.length && a.every((input, i) => input === b[i]);

/** What is still true of the last placement. */
export function currentPlacement(): Pick<Placement, 'curve' | 'notes'> | undefined {
  const { placement } = planner.state;
  if (!placement || !areSame(placement.site, siteInputs())) return undefined;
  return { curve: placement.curve, notes: placement.anchors === anchorsKey() ? placement.notes : [] };
}

/** A call into the engine, with its progress in the status bar. */
export const tracked = <Value>(
  label: string,
  run: (call: Call<PlannerProgress>) => Promise<Value>,
  abort?: AbortController,
) =>
  trackCall(
    label,
    ({ signal, report }) => run({ signal, report: ({ fraction }) => report(fraction) }),
    abort,
  );

/** The reason alone, since the place is a field of the scene file that the user has not seen. */
export const reasonOf = (error: unknown): string => {
  const { place, reason } = error as { place?: string; reason?: string };
  const text =
    place === 'planning.keepOut'
      ? `The keep-out area ${reason}`
      : place === 'anchors'
        ? `The number of anchors ${reason}`
        : reason;
  return (place?.match(/^(planning\.|anchors$|objects$)/) && text ? text : messageOf(error)).replace(
    /^./,
    (letter) => letter.toUpperCase(),
  );
};

export async function pickCell(picked: Point | undefined): Promise<void> {
  planner.set({ picked });
  const cell = picked && (await engine.explainCell(picked));
  if (planner.state.picked === picked) planner.set({ cell });
}

let abort = new AbortController();
/** What the assessment on show was made from. */
let shown = { site: [] as unknown[], anchors: '' };

export async function assessNow(): Promise<void> {
  abort.abort();
  const mine = (abort = new AbortController());
  const [source, now] = [sourceOf(editor.present), { site: siteInputs(), anchors: anchorsKey() }];
  const isSameSite = areSame(now.site, shown.site);
  planner.set({ status: 'running', error: undefined, scores: undefined });
  try {
    const assessment = await tracked('Assessing', (call) => engine.assessLayout(source, call), mine);
    const { assessment: before, shareBefore } = planner.state;
    const earlier = now.anchors === shown.anchors ? shareBefore : before?.passShare;
    shown = now;
    planner.set({ assessment, status: 'done', shareBefore: isSameSite ? earlier : undefined });
    await pickCell(planner.state.picked);
    if (!planning().layouts?.length) return;
    planner.set({ scores: await tracked('Comparing', (call) => engine.compareLayouts(source, call), mine) });
  } catch (error) {
    if (abort !== mine) return;
    if (!wasCancelled(error)) planner.set({ status: 'failed', error: reasonOf(error) });
    else if (planner.state.status !== 'done') planner.set({ status: 'cancelled' });
  }
}

/** Keeps the verdict in step with the scene while it is on show. It waits for a drag, or a placement, to end. */
export function followLayout(): void {
  let made: unknown[] = [];
  let workId = editor.present.id;
  const drop = () => {
    const stale = abort;
    [made, abort] = [[], new AbortController()];
    stale.abort();
  };
  const update = () => {
    if (editor.present.id !== workId) {
      workId = editor.present.id;
      drop();
      return planner.set({
        status: 'running',
        assessment: undefined,
        picked: undefined,
        cell: undefined,
        adding: undefined,
        count: undefined,
      });
    }
    const isOnShow = view.state.view === 'planner' && modelOf(currentScene()) === 'physical';
    if (!isOnShow || planner.state.placing) return drop();
    const now = [...siteInputs(), anchorsKey(), planning().layouts];
    if (areSame(now, made)) return;
    if (editor.dragging) return drop();
    made = now;
    void assessNow();
  };
  for (const store of [editor, view, planner]) store.subscribe(update);
  update();
}
