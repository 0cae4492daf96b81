import { LitElement } from 'lit';
import type { Observable } from '../state/store.ts';

/** A component that renders into the page, under its one style sheet, whenever a store that it watches changes. */
export class AppElement extends LitElement {
  protected watched: Observable[] = [];
  private cleanUps: (() => void)[] = [];

  protected override createRenderRoot(): HTMLElement {
    return this;
  }

  override connectedCallback(): void {
    super.connectedCallback();
    for (const store of this.watched) this.onRemoval(store.subscribe(() => this.requestUpdate()));
    this.requestUpdate();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    for (const cleanUp of this.cleanUps.splice(0)) cleanUp();
  }

  protected onRemoval(cleanUp: () => void): void {
    this.cleanUps.push(cleanUp);
  }

  /** Reports the size of `element`, now and whenever it changes. */
  protected watchSize(element: Element, onSize: (width: number, height: number) => void): void {
    const observer = new ResizeObserver(([{ contentRect }]) => onSize(contentRect.width, contentRect.height));
    observer.observe(element);
    this.onRemoval(() => observer.disconnect());
  }
}

/** Remembers a function's last answer, for as long as its arguments stay the same. */
export function memo<Args extends unknown[], Value>(
  make: (...args: Args) => Value,
): (...args: Args) => Value {
  let last: { args: Args; value: Value } | undefined;
  return (...args) => {
    if (!last?.args.every((arg, i) => arg === args[i])) last = { args, value: make(...args) };
    return last.value;
  };
}
