export const url = new URL('draco3dgltf/draco_decoder_gltf.wasm', import.meta.url).href;
