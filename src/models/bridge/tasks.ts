export const bridgeReady = (_input: object) => true;
