import { serve } from '../../src/backends/cpu/serve.ts';
import { handOver } from '../../src/backends/cpu/transfer.ts';

const cached = Uint8Array.of(1, 2, 3);
let given;

serve({
  async late({ value }) {
    await new Promise((resolve) => setTimeout(resolve, 1));
    if (value < 0) throw new Error('below zero');
    return 2 * value;
  },
  arrays: () => ({ cached, parts: [(given = handOver(Uint8Array.of(4, 5))), handOver(cached.subarray(1))] }),
  lengths: () => [cached.length, given.length],
});
