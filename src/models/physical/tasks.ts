export const physicalReady = (_input: object) => true;
