// A worker's whole program, which the build bundles into a string.
import { serve } from '../backends/cpu/serve.ts';
import { TASKS } from './tasks.ts';

serve(TASKS);
