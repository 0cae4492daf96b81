// Writes the files that come from the declarations of the scene format, the settings and the kernels' records:
//   npm run generate
import { writeFileSync } from 'node:fs';
import { generatedFiles } from './generated.ts';
import { layoutFiles } from './wgsl/list.ts';

for (const [path, text] of Object.entries({ ...generatedFiles(), ...layoutFiles() })) {
  writeFileSync(path, text);
  console.log(`Wrote ${path}`);
}
