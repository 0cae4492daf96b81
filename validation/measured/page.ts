// node scripts/run.js validation/measured/page.ts: copies the last validation's tables and plots into the docs.
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';

const PAGE = 'docs/validation.md';

const page = readFileSync(PAGE, 'utf8').replace(
  /<!-- ([\w-]+) -->\n[^]*?<!-- end -->/g,
  (_, name: string) => `<!-- ${name} -->\n${readFileSync(`validation/out/${name}.md`, 'utf8')}<!-- end -->`,
);
for (const [, name] of page.matchAll(/\(images\/([\w-]+\.png)\)/g)) {
  copyFileSync(`validation/out/${name}`, `docs/images/${name}`);
}
writeFileSync(PAGE, page);
