import { simulate } from '../../../src/run/simulate.ts';

self.onmessage = async ({ data }) =>
  self.postMessage(await simulate(...data).catch((error) => ({ error: error.stack })));
