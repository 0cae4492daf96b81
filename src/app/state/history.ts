import { Store } from './store.ts';

const MOST_STEPS = 200;

export interface Timeline<Value> {
  past: Value[];
  present: Value;
  future: Value[];
  /** The value from before the drag in hand, if there is one. */
  beforeDrag?: Value;
}

/** Changes the value at every step, so that the change is no step itself and cannot be undone. */
export function rewritten<Value>(
  { past, present, future, beforeDrag }: Timeline<Value>,
  change: (value: Value) => Value,
): Timeline<Value> {
  const changed = change(present);
  return {
    past: past.map(change),
    present: changed,
    future: future.map(change),
    beforeDrag: beforeDrag === present ? changed : beforeDrag && change(beforeDrag),
  };
}

/** A value with undo and redo. A whole drag is one step. */
export class History<Value extends object> extends Store<Timeline<Value>> {
  constructor(present: Value) {
    super({ past: [], present, future: [] });
  }

  get present(): Value {
    return this.state.present;
  }

  get dragging(): boolean {
    return this.state.beforeDrag !== undefined;
  }

  commit(present: Value): void {
    const { past, beforeDrag } = this.state;
    const before = beforeDrag ?? this.present;
    if (present === before) return this.cancelDrag();
    this.set({ past: [...past, before].slice(-MOST_STEPS), present, future: [], beforeDrag: undefined });
  }

  /** Shows a value for now. `endDrag` keeps the last one. */
  drag(present: Value): void {
    this.set({ present, beforeDrag: this.state.beforeDrag ?? this.present });
  }

  endDrag(): void {
    if (this.dragging) this.commit(this.present);
  }

  cancelDrag(): void {
    const { beforeDrag } = this.state;
    if (beforeDrag) this.set({ present: beforeDrag, beforeDrag: undefined });
  }

  undo(): void {
    this.endDrag();
    const { past, present, future } = this.state;
    const previous = past.at(-1);
    if (previous) this.set({ past: past.slice(0, -1), present: previous, future: [present, ...future] });
  }

  redo(): void {
    this.endDrag();
    const { past, present, future } = this.state;
    if (future[0]) this.set({ past: [...past, present], present: future[0], future: future.slice(1) });
  }
}
