import type { Validation } from './context.ts';
import { TAIL_CASES } from './tail-cases.ts';

const validate: Validation = async ({ check }) => {
  for (const [title, run] of Object.entries(TAIL_CASES)) {
    for (const { name, value, expected, tolerance } of await run('webgpu')) {
      const detail = `${value.toFixed(2)}, against ${expected.toFixed(2)} ± ${tolerance.toFixed(2)}`;
      check(`webgpu, ${title}, ${name}`, Math.abs(value - expected) <= tolerance, detail);
    }
  }
};

export default validate;
