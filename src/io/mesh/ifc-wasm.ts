export const url = new URL('web-ifc/web-ifc.wasm', import.meta.url).href;
