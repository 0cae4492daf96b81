import { html } from 'lit';
import type { Range } from '../plots/spec.ts';
import { brief } from '../ui/format.ts';
import { cssColour, TICKS } from './colours.ts';
import { QUANTITIES, type Quantity } from './quantities.ts';

const shares = (steps: number) => Array.from({ length: steps + 1 }, (_, i) => i / steps);

export function colourBar(quantity: Quantity, [low, high]: Range) {
  if (quantity === 'lineOfSight') {
    return ['Blocked', 'In sight'].map(
      (text, share) => html`<span><i style="background: ${cssColour(share)}"></i>${text}</span>`,
    );
  }
  const { label, unit } = QUANTITIES[quantity];
  const ticks = shares(TICKS).map((share) => brief(Number((low + share * (high - low)).toFixed(6))));
  return html`<span>${label} (${unit})</span>
    <div class="colour-bar" role="img" aria-label="Colour bar from ${ticks[0]} to ${ticks[TICKS]} ${unit}">
      <div
        class="ramp"
        style="background: linear-gradient(to right, ${shares(8).map(cssColour).join()})"
      ></div>
      <div class="ticks">${ticks.map((tick) => html`<span>${tick}</span>`)}</div>
    </div>`;
}
