import { html } from 'lit';
import { attempt } from '../state/notices.ts';

const EDGE_PIXELS = 8;

/** Puts a popover against its button: under it, or over it in the lower half of the window. */
function position(panel: HTMLElement): void {
  const { top, bottom, right } = panel.previousElementSibling!.getBoundingClientRect();
  const under = top < innerHeight / 2;
  const width = Math.min(parseFloat(getComputedStyle(panel).width), innerWidth - 2 * EDGE_PIXELS);
  Object.assign(panel.style, {
    left: `${Math.max(EDGE_PIXELS, right - width)}px`,
    top: under ? `${bottom + 4}px` : 'auto',
    bottom: under ? 'auto' : `${innerHeight - top + 4}px`,
  });
}

/** A button that opens a panel. The browser closes it on Esc or a click elsewhere. */
export function menu(id: string, label: unknown, contents: unknown, onOpen?: () => void) {
  const onToggle = ({ target, newState }: ToggleEvent) => {
    if (newState !== 'open') return;
    position(target as HTMLElement);
    onOpen?.();
  };
  return html`<button class="quiet" popovertarget=${id}>${label}</button>
    <div id=${id} class="menu" popover @beforetoggle=${onToggle}>${contents}</div>`;
}

export function menuItem(label: string, run: () => unknown, detail = '') {
  const onClick = ({ currentTarget }: Event) => {
    (currentTarget as Element).closest<HTMLElement>('[popover]')?.hidePopover();
    void attempt(run);
  };
  return html`<button class="item" @click=${onClick}><span>${label}</span> <small>${detail}</small></button>`;
}
