import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { analyze } from '../src/measure/analyze.ts';
import { simulate } from '../src/run/simulate.ts';
import { compareModels, targetsOf } from './apartment/compare.ts';
import { writeOutputs } from './apartment/write.ts';
import type { ValidationContext } from './context.ts';

function checkLog(folder: string, { check }: ValidationContext): void {
  const { links, skipped } = analyze(readFileSync(join(folder, 'link-40.log')), 'link-40.log');
  const spreadNs = links[0].stats.rmsDelaySpreadNs ?? 0;
  check(
    "link 40's log gives its delay spread of 11.14 ns within 5%",
    Math.abs(spreadNs / 11.14 - 1) <= 0.05,
    `${spreadNs.toFixed(2)} ns`,
  );
  check(
    'its two failed frames are skipped',
    skipped.length === 2 && links[0].frames === 212,
    `${links[0].frames} used, ${skipped.length} skipped`,
  );
}

/** Sets the models beside the measured links of a furnished flat. docs/validation.md has the method. */
export default async function validate(context: ValidationContext): Promise<void> {
  const { check, target, dataDir, outDir } = context;
  const folder = join(dataDir, 'apartment');
  checkLog(folder, context);

  const comparison = await compareModels(folder);
  const scene = writeOutputs(comparison, outDir);
  for (const { name, errors, decayNs } of Object.values(comparison.rows)) {
    const decay = decayNs === undefined ? '' : `, decay ${decayNs.toFixed(1)} ns`;
    console.log(
      `         ${name}: ${errors.spread.toFixed(2)} ns, ${errors.range.toFixed(3)} m, ${errors.profile.toFixed(1)} dB${decay}`,
    );
  }
  const { physical, calibrated } = comparison.rows;
  check('every held-out link has a range', calibrated.undetected === 0, `${calibrated.undetected} have none`);
  for (const quantity of ['spread', 'profile'] as const) {
    const [before, after] = [physical.errors[quantity], calibrated.errors[quantity]];
    check(
      `calibration lowers the held-out error in ${quantity}`,
      after < before,
      `${before.toFixed(2)} to ${after.toFixed(2)}`,
    );
  }
  const [{ stats, ranging }] = (await simulate(scene)).links;
  check('the written scene runs', Boolean(stats.rmsDelaySpreadNs && ranging), join(outDir, 'apartment.json'));
  for (const { name, met, detail } of targetsOf(comparison)) target(name, met, detail);
}
