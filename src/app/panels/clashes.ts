import { html, nothing } from 'lit';
import type { SceneFile } from '../../scene/schema.ts';
import { clashesOf, uncovered, withGapClosed, withSharedWall, type Clash } from '../plan/clashes.ts';
import { lengthOf } from '../plan/geometry.ts';
import { materialOf } from '../plan/inks.ts';
import { objectTitle } from '../plan/shapes.ts';
import { edit } from '../state/editor.ts';
import { select } from '../state/view.ts';
import { brief, spaced } from '../ui/format.ts';

const MOST_SHOWN = 3;

function remedy(label: string, mended: () => SceneFile) {
  const mend = () => {
    select(undefined);
    edit({ scene: mended() });
  };
  return html`<button @click=${mend}>${label}</button>`;
}

function advice(scene: SceneFile, clash: Clash): [text: string, remedies: unknown] {
  const indices = [clash.earlier.object, clash.later.object];
  const [earlier, later] = indices.map((index) => objectTitle(scene.objects, index));
  const materials = indices.map((index) => materialOf(scene.objects[index])!);
  if (clash.kind === 'covered')
    return [`${later} walls up ${earlier}.`, remedy('Open it through both', () => uncovered(scene, clash))];
  if (clash.kind === 'gap') {
    return [
      `${earlier} and ${later} stand ${brief(100 * Math.hypot(...clash.offset))} cm apart, so a path pays for two walls.`,
      remedy('Make them one wall', () => withGapClosed(scene, clash)),
    ];
  }
  return [
    `${earlier} and ${later} share ${brief(lengthOf(clash.stretch))} m of wall. It counts as ${spaced(materials[1])}, since ${later} is the later.`,
    materials.map((material) =>
      remedy(`Make it ${spaced(material)}`, () => withSharedWall(scene, clash, material)),
    ),
  ];
}

/** The walls that are shared or nearly so, numbered as on the plan, each with what mends it. */
export function clashCallouts(scene: SceneFile) {
  const clashes = clashesOf(scene.objects);
  const callout = (clash: Clash, i: number) => {
    const [text, remedies] = advice(scene, clash);
    return html`<div class="callout warning">
      <p><b>${i + 1}.</b> ${text}</p>
      <div class="buttons">${remedies}</div>
    </div>`;
  };
  const more = clashes.length - MOST_SHOWN;
  return [
    clashes.slice(0, MOST_SHOWN).map(callout),
    more > 0 ? html`<p class="hint">And ${more} more, flagged on the plan.</p>` : nothing,
  ];
}
