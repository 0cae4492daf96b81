import type { SettingFlags } from '../setting-flags.ts';

/** The flags that go to sbatch as they are, with their help. */
export const SBATCH_FLAGS = {
  '--partition <name>': 'The partition to run in.',
  '--time <limit>': "A task's time limit, such as 30 or 2:00:00.",
  '--gpus <[type:]n>': "A task's GPUs. They are used with the backend webgpu.",
  '--gres <list>': 'Generic resources, such as gpu:1.',
  '--cpus-per-task <n>': "A task's cores, and so its threads.",
  '--mem <size>': "A task's memory, such as 2G.",
  '--account <name>': 'The account to charge.',
};

export interface SweepFlags extends SettingFlags {
  out?: string;
  shard?: string;
  status?: boolean;
  json?: boolean;
  slurm?: boolean;
  parts?: string;
  sbatch?: string[];
}

/** The options for sbatch that the user gave. */
export function sbatchOptions(flags: SweepFlags): string[] {
  const named = Object.keys(SBATCH_FLAGS).flatMap((usage) => {
    const [flag] = usage.split(' ');
    const key = flag.slice(2).replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
    const value = (flags as Record<string, unknown>)[key];
    return value === undefined ? [] : [`${flag}=${String(value)}`];
  });
  return [...named, ...(flags.sbatch ?? [])];
}
