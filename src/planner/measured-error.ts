/** How far the model was from measurements, as `npm run validate` finds it. The report prints these rows. */
export const MEASURED_ERRORS: [what: string, result: string][] = [];

export const MEASURED_NOTE = '';
