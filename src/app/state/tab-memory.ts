import type { Store } from './store.ts';

/** Keeps some fields of a store through a reload of this tab. */
export function keepInTab<State extends object>(
  name: string,
  store: Store<State>,
  fields: (keyof State)[],
): void {
  const key = `bridgewave.${name}.1`;
  const chosen = (state: Partial<State>) =>
    Object.fromEntries(fields.filter((field) => field in state).map((field) => [field, state[field]]));
  let written = '';
  try {
    store.set(chosen(JSON.parse(sessionStorage.getItem(key) ?? '{}')) as Partial<State>);
  } catch {
    // With no storage, the choices last as long as the page.
  }
  store.subscribe(() => {
    const text = JSON.stringify(chosen(store.state));
    try {
      if (text !== written) sessionStorage.setItem(key, (written = text));
    } catch {
      // As above.
    }
  });
}
