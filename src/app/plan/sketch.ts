import { nothing, svg } from 'lit';
import { levels } from '../state/outline.ts';
import { view } from '../state/view.ts';
import { shapeAcross } from './create.ts';
import { rectangleOf, type Segment } from './geometry.ts';
import { openingNear } from './gestures.ts';
import { usualSpan } from './keys.ts';
import { outlineLayer } from './layers.ts';
import type { PlanPointer } from './pointer.ts';
import { spans } from './tools.ts';
import type { Viewport } from './viewport.ts';

/** What the tool in hand would make: at the pointer, or with no pointer on the plan, where Enter would put it. */
export function sketchLayer(viewport: Viewport, pointer: PlanPointer) {
  const [{ tool, measured, corner }, { hover, marquee }] = [view.state, pointer];
  const line = (span: Segment) => svg`<path class="selected ruler" d=${viewport.path(span)} />`;
  const frame = (span: Segment) => svg`<path class="marquee" d=${viewport.path(rectangleOf(span), true)} />`;
  const shape = (span: Segment) =>
    tool === 'measure-picture' || tool === 'track'
      ? line(span)
      : tool === 'crop-picture'
        ? frame(span)
        : outlineLayer(viewport, shapeAcross(tool, span, levels()), false);
  if (marquee) return frame(marquee);
  if (tool === 'select' || tool === 'move-picture') return measured ? line(measured) : nothing;
  if (!hover) {
    const span = !pointer.hasUsed(tool) && usualSpan(tool, viewport.centre);
    return span ? svg`<g class="ghost">${shape(span)}</g>` : nothing;
  }
  if (tool === 'door' || tool === 'window') return outlineLayer(viewport, openingNear(tool, hover), false);
  if (!spans(tool) && tool !== 'origin') return nothing;
  const aim = pointer.aim(hover);
  const [x, y] = viewport.toScreen(aim);
  return svg`${corner ? shape([corner, aim]) : nothing}<circle class="aim" cx=${x} cy=${y} r="4" />`;
}
