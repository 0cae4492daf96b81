import { InputError } from '../../core/errors.ts';
import { grouped } from '../../scene/limits.ts';
import { simulateLoaded } from '../../run/simulate.ts';
import type { Dataset } from '../../sweep/dataset.ts';
import { asRanges, parsePart, WHOLE } from '../../sweep/parts.ts';
import { statOf } from '../files.ts';
import { counted, duration } from '../format.ts';
import { settingsFromFlags } from '../setting-flags.ts';
import { sbatchOptions, type SweepFlags } from '../sweep/flags.ts';
import { DatasetFolder } from '../sweep/folder.ts';
import { openPlan } from '../sweep/open-plan.ts';
import { type Outcome, runPart } from '../sweep/run-part.ts';
import { describeStatus, statusOf } from '../sweep/status.ts';
import { parseParts, shellWord, type Submission, submit } from '../sweep/submit.ts';
import { print, printJson, warnAll } from '../terminal.ts';

const USAGE = 'as in "bridgewave sweep plan.json --out data".';

function describeOutcome({ made, kept, done, shards, channels, complete, elapsedMs }: Outcome, out: string) {
  const work = `Made ${counted(made, 'shard')} in ${duration(elapsedMs)}${kept > 0 ? `, and kept ${grouped(kept)}` : ''}.`;
  return complete
    ? `${work} ${out} is complete: ${counted(channels, 'channel')} in ${counted(shards, 'shard')}.`
    : `${work} ${out} has ${grouped(done)} of its ${counted(shards, 'shard')}.`;
}

function describeSubmission({ job, parts, submitted, queued }: Submission, out: string): string {
  if (job === null && queued.length === 0) return `Nothing to submit: ${out} is complete.`;
  const lines = [
    job === null
      ? 'Nothing to submit.'
      : `Submitted job ${job}, with the tasks ${asRanges(submitted)} of ${parts}.`,
    queued.length > 0 && `In the queue already: ${asRanges(queued)}.`,
    `Follow it with: bridgewave sweep --status --out ${shellWord(out)}`,
  ];
  return lines.filter(Boolean).join('\n');
}

async function showStatus(planPath: string | undefined, flags: SweepFlags): Promise<void> {
  // `--status FOLDER` is as clear as `--status --out FOLDER`.
  const isFolder =
    flags.out === undefined && planPath !== undefined && (await statOf(planPath))?.isDirectory();
  const out = isFolder ? planPath : flags.out;
  if (!out) throw new InputError('--status', "needs the dataset's folder, as --out.");
  const wanted =
    planPath && !isFolder ? (await openPlan(planPath, settingsFromFlags(flags))).manifest : undefined;
  const status = await statusOf(await DatasetFolder.open(out, wanted));
  await (flags.json ? printJson(status) : print(describeStatus(status)));
}

/** A missing backend should fail before the folder is tied to a plan that names it. */
async function checkBackend({ scene, variants }: Dataset): Promise<void> {
  await simulateLoaded({ ...scene, transmitters: [], receivers: [], settings: {} }, variants[0]);
}

export async function sweep(planPath: string | undefined, flags: SweepFlags): Promise<void> {
  const [forSlurm] = flags.parts === undefined ? sbatchOptions(flags) : ['--parts'];
  if (forSlurm && !flags.slurm) throw new InputError(forSlurm.split('=')[0], 'goes with --slurm.');
  if (flags.status) return showStatus(planPath, flags);
  const { out } = flags;
  if (planPath === undefined) throw new InputError('sweep', `needs a plan, ${USAGE}`);
  if (!out) throw new InputError('--out', `is missing. Name the dataset's folder, ${USAGE}`);
  const part = flags.shard === undefined ? WHOLE : parsePart(flags.shard, '--shard');
  if (flags.parts !== undefined) parseParts(flags.parts);

  const given = settingsFromFlags(flags);
  const { dataset, manifest } = await openPlan(planPath, given);
  warnAll(dataset.warnings);
  if (!flags.slurm) await checkBackend(dataset);
  const folder = await DatasetFolder.claim(out, manifest);
  if (flags.slurm) {
    const submission = await submit(folder, dataset, planPath, flags, given);
    return flags.json ? printJson(submission) : print(describeSubmission(submission, out));
  }
  const outcome = await runPart(folder, dataset, part);
  return flags.json ? printJson(outcome) : print(describeOutcome(outcome, out));
}
