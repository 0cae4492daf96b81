import { messageOf } from '../../core/errors.ts';
import { withoutFlags } from '../ui/format.ts';
import { Store } from './store.ts';

export interface Notice {
  text: string;
  /** An error stays until it is dismissed. */
  tone: 'info' | 'error';
  action?: { label: string; run(): void };
}

const INFO_MS = 8000;
const MOST_NOTICES = 3;

export const notices = new Store<{ list: Notice[] }>({ list: [] });

export function dismiss(notice: Notice): void {
  notices.set({ list: notices.state.list.filter((other) => other !== notice) });
}

export function notify(text: string, tone: Notice['tone'] = 'info', action?: Notice['action']): void {
  const notice = { text, tone, action };
  const others = notices.state.list.filter((other) => other.text !== text);
  notices.set({ list: [...others, notice].slice(-MOST_NOTICES) });
  if (tone === 'info') setTimeout(() => dismiss(notice), INFO_MS);
}

export const wasCancelled = (error: unknown): boolean =>
  error instanceof Error && error.name === 'AbortError';

/** Runs something that the user asked for, and tells them if it fails. */
export async function attempt(action: () => unknown): Promise<void> {
  try {
    await action();
  } catch (error) {
    if (!wasCancelled(error)) notify(withoutFlags(messageOf(error)), 'error');
  }
}
