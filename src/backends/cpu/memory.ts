import type { Geometry } from '../../scene/packed/index.ts';

interface CoreExports {
  memory: WebAssembly.Memory;
  heapBase(): number;
  setGeometry(nodes: number, packets: number, shapes: number, equations: number, skin: number): void;
  traceRays(rays: number, count: number, hits: number): void;
}

type ArrayType<T> = new (buffer: ArrayBuffer, offset: number, length: number) => T;

const PAGE_BYTES = 65536;
const ALIGNMENT = 64;

/** One instance of the kernels and its memory: the geometry at the bottom, and the task in hand above it. */
export class Kernels {
  readonly core: CoreExports;
  private geometry?: Geometry;
  /** Where the scene's other tables are. */
  private readonly tables = new Map<ArrayBufferView, number>();
  private taskBase = 0;
  private top = 0;

  constructor(module: WebAssembly.Module) {
    this.core = new WebAssembly.Instance(module).exports as unknown as CoreExports;
  }

  /**
   * Frees what the last task took, loads `geometry` and its `tables` unless they are there, and gives the exported
   * functions.
   */
  begin<Exports>(geometry?: Geometry, tables: ArrayBufferView[] = []): Exports {
    if (geometry && (geometry !== this.geometry || !tables.every((table) => this.tables.has(table)))) {
      this.geometry = undefined;
      this.tables.clear();
      this.top = this.core.heapBase();
      const { nodes, packets, facets, planes, skin } = geometry;
      this.core.setGeometry(
        this.put(nodes),
        this.put(packets),
        this.put(facets.shape),
        this.put(planes.equation),
        skin,
      );
      for (const table of tables) this.tables.set(table, this.put(table));
      this.geometry = geometry;
      this.taskBase = this.top;
    }
    this.top = this.geometry ? this.taskBase : this.core.heapBase();
    return this.core as Exports;
  }

  /** The address of fresh bytes, which are not cleared. Views made earlier may no longer be valid. */
  reserve(bytes: number): number {
    const address = Math.ceil(this.top / ALIGNMENT) * ALIGNMENT;
    this.top = address + bytes;
    const lacking = this.top - this.core.memory.buffer.byteLength;
    if (lacking > 0) this.core.memory.grow(Math.ceil(lacking / PAGE_BYTES));
    return address;
  }

  zeros(bytes: number): number {
    const address = this.reserve(bytes);
    this.view(Uint8Array, address, bytes).fill(0);
    return address;
  }

  /** Copies an array in, and returns its address. */
  put(array: ArrayBufferView): number {
    const address = this.reserve(array.byteLength);
    this.view(Uint8Array, address, array.byteLength).set(
      new Uint8Array(array.buffer, array.byteOffset, array.byteLength),
    );
    return address;
  }

  /** The address of one of the tables given to `begin`, or else of a copy of the array. */
  addressOf(array: ArrayBufferView): number {
    return this.tables.get(array) ?? this.put(array);
  }

  /** A window on the memory. `slice()` it to keep it or to return it from a task. */
  view<T>(type: ArrayType<T>, address: number, length: number): T {
    return new type(this.core.memory.buffer, address, length);
  }
}
