export interface Observable {
  /** Calls `listener` after each change, until the returned function is called. */
  subscribe(listener: () => void): () => void;
}

/** A piece of the page's state. It is replaced, never changed in place, so that `===` tells what is new. */
export class Store<State extends object> implements Observable {
  private readonly listeners = new Set<() => void>();

  constructor(public state: Readonly<State>) {}

  set(change: Partial<State>): void {
    this.state = { ...this.state, ...change };
    for (const listener of this.listeners) listener();
  }

  subscribe(listener: () => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }
}
