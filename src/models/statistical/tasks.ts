export const statisticalReady = (_input: object) => true;
