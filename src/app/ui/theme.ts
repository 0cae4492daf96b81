import { Store } from '../state/store.ts';

const KEY = 'bridgewave.theme';
const systemIsDark = matchMedia('(prefers-color-scheme: dark)');

function chosenTheme(): string | null {
  try {
    return localStorage.getItem(KEY);
  } catch {
    return null;
  }
}

export const theme = new Store({ dark: false });

function show(dark: boolean): void {
  document.documentElement.dataset.theme = dark ? 'dark' : 'light';
  colours.clear();
  theme.set({ dark });
}

const showChosen = () => show(chosenTheme() ? chosenTheme() === 'dark' : systemIsDark.matches);

/** Switches between light and dark. Going back to the system's choice follows the system again. */
export function toggleTheme(): void {
  const dark = !theme.state.dark;
  show(dark);
  try {
    if (dark === systemIsDark.matches) localStorage.removeItem(KEY);
    else localStorage.setItem(KEY, dark ? 'dark' : 'light');
  } catch {
    // With no storage, the choice lasts as long as the page.
  }
}

const colours = new Map<string, string>();

// A minifier shortens #ffffff to #fff, and callers append an alpha.
const colourOn = (element: Element, name: string) =>
  getComputedStyle(element)
    .getPropertyValue(`--${name}`)
    .trim()
    .replace(/^#(.)(.)(.)$/, '#$1$1$2$2$3$3');

/** A colour from the style sheet, as `#rrggbb`, for what is drawn on a canvas. */
export function colour(name: string): string {
  if (!colours.has(name)) colours.set(name, colourOn(document.documentElement, name));
  return colours.get(name)!;
}

/** The same from the light theme, whichever is on show. */
export function paperColour(name: string): string {
  const paper = document.body.appendChild(Object.assign(document.createElement('i'), { className: 'paper' }));
  const value = colourOn(paper, name);
  paper.remove();
  return value;
}

systemIsDark.addEventListener('change', showChosen);
showChosen();
