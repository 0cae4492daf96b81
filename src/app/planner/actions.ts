import { engine, sourceOf } from '../engine/client.ts';
import { download } from '../files/transfer.ts';
import { freshName, withAntenna, withNewAntenna } from '../plan/edits.ts';
import type { Segment } from '../plan/geometry.ts';
import { currentScene, defined, edit, editor } from '../state/editor.ts';
import { notify, wasCancelled } from '../state/notices.ts';
import { track } from '../state/tasks.ts';
import { select } from '../state/view.ts';
import type { Point } from '../state/work.ts';
import { fileStem } from '../ui/format.ts';
import {
  anchorsKey,
  currentPlacement,
  editPlanning,
  planner,
  planning,
  reasonOf,
  siteInputs,
  tracked,
} from './state.ts';

const toCentimetres = (metres: number) => Number(metres.toFixed(2));

export const stopPlacing = (): void => void engine.stopPlacing(undefined);

export async function placeAnchors(): Promise<void> {
  const [work, site, abort] = [editor.present, siteInputs(), new AbortController()];
  const job = { source: sourceOf(work), anchors: planner.state.count };
  const stopWatching = editor.subscribe(() => editor.present.id !== work.id && abort.abort());
  planner.set({ placing: { fraction: 0, stage: 'starting' }, adding: undefined });
  try {
    const { transmitters, ...found } = await track({ label: 'Placing', cancel: stopPlacing }, (progress) =>
      engine.placeAnchors(job, {
        signal: abort.signal,
        report(placing) {
          progress(placing.fraction);
          planner.set({ placing });
        },
      }),
    );
    select(undefined);
    edit({ scene: { ...currentScene(), transmitters } });
    planner.set({ placement: { ...found, site, anchors: anchorsKey() } });
  } catch (error) {
    if (!wasCancelled(error)) notify(reasonOf(error), 'error');
  } finally {
    stopWatching();
    planner.set({ placing: undefined });
  }
}

export async function saveReport(format: 'html' | 'csv'): Promise<void> {
  const job = { source: sourceOf(editor.present), format, placement: currentPlacement() };
  const text = await tracked('Writing the report', (call) => engine.writeReport(job, call));
  download(`${fileStem(job.source.scene.name)}-${format === 'html' ? 'report' : 'anchors'}.${format}`, text);
}

export function addArea(list: 'zones' | 'keepOut', span: Segment): void {
  const [[left, right], [bottom, top]] = [0, 1].map((axis) =>
    span.map((end) => toCentimetres(end[axis])).sort((a, b) => a - b),
  );
  if (left === right || bottom === top) return;
  const areas = planning()[list] ?? [];
  const outline: Point[] = [
    [left, bottom],
    [right, bottom],
    [right, top],
    [left, top],
  ];
  planner.set({ adding: undefined });
  editPlanning({
    [list]: [...areas, { name: freshName(list === 'zones' ? 'Zone ' : 'Keep out ', areas), outline }],
  });
}

/** The new anchor is like the last one, and at its height. */
export function addAnchor([x, y]: Point): void {
  const { position, pattern, polarization, orientationDeg } = currentScene().transmitters.at(-1)!;
  const z = planning().mountHeightM ?? position[2];
  const anchor = defined({ pattern, polarization, orientationDeg });
  const [scene, item] = withNewAntenna(currentScene(), 'transmitters', {
    ...anchor,
    position: [toCentimetres(x), toCentimetres(y), z],
  });
  planner.set({ adding: undefined });
  edit({ scene });
  select(item);
}

export function lockAnchor(index: number, locked: boolean): void {
  const scene = currentScene();
  edit({
    scene: withAntenna(
      scene,
      'transmitters',
      index,
      defined({ ...scene.transmitters[index], locked: locked || undefined }),
    ),
  });
}

export function keepLayout(): void {
  const { layouts = [] } = planning();
  editPlanning({
    layouts: [...layouts, { name: freshName('Layout ', layouts), anchors: currentScene().transmitters }],
  });
}

export function useLayout(index: number): void {
  select(undefined);
  edit({ scene: { ...currentScene(), transmitters: planning().layouts![index].anchors } });
}
