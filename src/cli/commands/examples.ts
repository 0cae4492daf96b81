import { InputError } from '../../core/errors.ts';
import { suggestion } from '../../core/suggest.ts';
import { table } from '../format.ts';
import type { AddCommand } from '../program.ts';
import { note, print, writeOut } from '../terminal.ts';

/** The files' own text, which is laid out for editing. */
const TEXTS = import.meta.glob<string>('../../../examples/*.json', { query: '?raw', import: 'default' });

async function examples(name?: string): Promise<void> {
  const { CORRIDOR_NOTES, EXAMPLES, isCorridor } = await import('../../scene/examples.ts');
  const scenes: Record<string, { name?: string; settings?: { model?: string } }> = EXAMPLES;
  const names = Object.keys(scenes);
  if (name === undefined) {
    const rows = names.map((key) => [key, scenes[key].settings?.model ?? '', scenes[key].name ?? '']);
    const usage =
      'Run one with "bridgewave simulate NAME", or copy it with "bridgewave examples NAME > room.json".';
    return print(`${table(rows, Infinity, '')}\n\n${usage}`);
  }
  if (!names.includes(name)) {
    const reason = `there is no such example.${suggestion(name, names)} The examples are ${names.join(', ')}.`;
    throw new InputError(name, reason);
  }
  await writeOut(await TEXTS[`../../../examples/${name}.json`]());
  if (isCorridor(scenes[name])) note(CORRIDOR_NOTES.join('\n'));
}

const add: AddCommand = (program) =>
  program
    .command('examples')
    .description('List the bundled scenes, or print one to start from.')
    .argument('[name]', 'The example to print.')
    .action(examples);

export default add;
