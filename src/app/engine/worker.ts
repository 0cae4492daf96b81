import { serve } from './rpc.ts';
import * as service from './service.ts';

serve(service);
