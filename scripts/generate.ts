// Writes the files that come from the declarations of the scene format and the settings: npm run generate
import { writeFileSync } from 'node:fs';
import { generatedFiles } from './generated.ts';

for (const [path, text] of Object.entries(generatedFiles())) {
  writeFileSync(path, text);
  console.log(`Wrote ${path}`);
}
