import { Command } from 'commander';
import { VERSION } from '../core/version.ts';
import { harmless } from './terminal.ts';

/**
 * What each file in `commands/` exports by default. All are loaded at every start, so an action imports
 * what it needs when it runs.
 */
export type AddCommand = (program: Command) => void;

const COMMANDS = import.meta.glob<AddCommand>('./commands/*.ts', { eager: true, import: 'default' });

const GETTING_STARTED = `
Getting started:
  bridgewave simulate corridor
  bridgewave examples office > room.json
  bridgewave simulate room.json --channel 5 --out room.npz

Exit status: 0 done, 2 bad input, 1 anything else.`;

export function buildProgram(): Command {
  const program = new Command('bridgewave')
    .description('Simulates indoor ultra-wideband radio channels.')
    .version(VERSION, '-V, --version', 'Print the version.')
    .helpOption('-h, --help', 'Print this help.')
    .helpCommand('help [command]', "Print a command's help.")
    .configureHelp({ sortSubcommands: true })
    .configureOutput({ outputError: (text, write) => write(harmless(text)) })
    .addHelpText('after', GETTING_STARTED)
    .exitOverride();
  for (const add of Object.values(COMMANDS)) add(program);
  for (const command of program.commands) {
    command.showHelpAfterError(`See bridgewave ${command.name()} --help.`);
  }
  return program;
}
