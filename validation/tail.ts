// The tests hold the CPU to each case's reference. That many rays take half an hour on a software adapter, so WebGPU is
// held to the CPU with fewer, which are the same rays on both.
import type { Validation } from './context.ts';
import { TAIL_CASES } from './tail-cases.ts';

const RAYS = 6000;
const WITHIN_DB = 0.1;

const validate: Validation = async ({ check }) => {
  for (const [title, run] of Object.entries(TAIL_CASES)) {
    if (title === 'error bars') continue;
    const ofCpu = await run({ backend: 'cpu', samples: RAYS });
    for (const [i, { name, value }] of (await run({ backend: 'webgpu', samples: RAYS })).entries()) {
      const detail = `${value.toFixed(2)}, against the CPU's ${ofCpu[i].value.toFixed(2)}`;
      check(`webgpu, ${title}, ${name}`, Math.abs(value - ofCpu[i].value) <= WITHIN_DB, detail);
    }
  }
};

export default validate;
