// node scripts/run.js validation/apartment/page.ts DATA_FOLDER: refreshes the figures and plots of docs/validation.md.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { compareModels } from './compare.ts';
import { plotsOf, sectionsOf } from './report.ts';
import { writeOutputs } from './write.ts';

const PAGE = 'docs/validation.md';
const [folder] = process.argv.slice(2);
if (!folder) {
  console.error('Usage: node scripts/run.js validation/apartment/page.ts DATA_FOLDER');
  process.exit(2);
}

const comparison = await compareModels(join(folder, 'apartment'));
for (const made of ['validation/out', 'docs/images']) mkdirSync(made, { recursive: true });
writeOutputs(comparison, 'validation/out');
for (const [name, png] of Object.entries(plotsOf(comparison))) writeFileSync(join('docs/images', name), png);
const sections = sectionsOf(comparison);
const page = readFileSync(PAGE, 'utf8').replace(
  /<!-- (\w+) -->\n[^]*?<!-- end -->/g,
  (_, name: string) => `<!-- ${name} -->\n${sections[name]}\n<!-- end -->`,
);
writeFileSync(PAGE, page);
console.log(sections.scores);
