export { chooseBackend } from '../models/backend.ts';
