import { escapeXml } from '../../io/plot/svg.ts';

/** Text that is already HTML. Anything else that goes into a page is escaped. */
export class Markup {
  constructor(readonly text: string) {}
}

export type Content = Markup | string | number | false | undefined | readonly Content[];

function textOf(content: Content): string {
  if (content instanceof Markup) return content.text;
  if (Array.isArray(content)) return content.map(textOf).join('');
  return content === false || content === undefined ? '' : escapeXml(String(content));
}

export const html = (parts: TemplateStringsArray, ...contents: Content[]): Markup =>
  new Markup(parts.map((part, i) => part + textOf(contents[i])).join(''));

/** A title that starts with > heads a column of numbers, which is set to the right. */
export function table(titles: string[], rows: Content[][]): Markup {
  const kind = (column: number) => (titles[column].startsWith('>') ? 'number' : 'words');
  return html`<table>
    <thead>
      <tr>
        ${titles.map((title, i) => html`<th class="${kind(i)}">${title.replace(/^>/, '')}</th>`)}
      </tr>
    </thead>
    <tbody>
      ${rows.map(
        (row) =>
          html`<tr>
            ${row.map((cell, i) => html`<td class="${kind(i)}">${cell}</td>`)}
          </tr>`,
      )}
    </tbody>
  </table>`;
}

export const list = (items: readonly string[]): Content =>
  items.length > 0 &&
  html`<ul>
    ${items.map((item) => html`<li>${item}</li>`)}
  </ul>`;

const STYLE = `
@page { margin: 16mm; }
html { color: #1a2330; background: #fff; font: 15px/1.45 system-ui, sans-serif; print-color-adjust: exact; }
body { max-width: 860px; margin: 32px auto; padding: 0 16px; overflow-wrap: anywhere; }
h1 { margin: 0; font-size: 1.6em; line-height: 1.2; }
h2 { margin: 1.6em 0 0.4em; padding-bottom: 0.15em; border-bottom: 1px solid #b9c2ce; font-size: 1.25em; }
h3 { margin: 1.2em 0 0.3em; font-size: 1em; }
h2, h3 { break-after: avoid; }
p, ul { margin: 0.5em 0; }
.faint, figcaption { color: #566273; font-size: 0.88em; }
.verdict { margin: 1em 0; padding: 0.5em 1em; border-left: 6px solid #b3261e; background: #fcecea; }
.verdict.meets { border-color: #12735b; background: #e6f5ef; }
.verdict strong { font-size: 1.3em; }
figure { margin: 0.8em 0; }
figure > svg { display: block; max-width: 100%; height: auto; }
figure, tr, .verdict, .whole { break-inside: avoid; }
table { width: 100%; margin: 0.6em 0; border-collapse: collapse; font-size: 0.92em; font-variant-numeric: tabular-nums; }
th, td { padding: 0.25em 1em 0.25em 0; border-bottom: 1px solid #dde2e9; text-align: left; vertical-align: top; }
th { color: #566273; font-weight: 600; overflow-wrap: normal; }
.number + .words { padding-left: 1em; }
.number { text-align: right; overflow-wrap: normal; }
@media screen and (width < 600px) { table { display: block; overflow-x: auto; overflow-wrap: normal; } }
@media print {
  html { font-size: 10pt; }
  body { max-width: none; margin: 0; padding: 0; }
  .map figure > svg { max-height: 96mm; width: auto; }
  .screen { display: none; }
  .page { break-before: page; margin-top: 0; }
}`;

/** A page that needs no other file, and may fetch none. */
export const page = (title: string, body: Content): string =>
  html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'" />
        <title>${title}</title>
        ${new Markup(`<style>${STYLE}</style>`)}
      </head>
      <body>
        <main>${body}</main>
      </body>
    </html> `.text;
