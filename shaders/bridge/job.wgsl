// What is being drawn: the twin of kernels/bridge/job.ts.
// The host declares MOST_POINTS and MOST_PASSES, since a simpler job needs fewer registers. MOST_PASSES is 1 where
// every surface is opaque. It also declares the functions that read and write records among plain words.

// Fixed for each pipeline, so that the other samplers' code is dropped.
override SAMPLER: u32;
override HAS_FRAGMENTS: bool;
override HAS_SOLIDS: bool;

@group(0) @binding(2) var<storage, read> materials: array<Finish>;
// Each facet's object, in a scene with a surface that lets pulses through.
@group(0) @binding(3) var<storage, read> objects: array<u32>;
@group(0) @binding(4) var<storage, read> fragments: array<Fragment>;
@group(0) @binding(5) var<storage, read> chain: array<u32>;
