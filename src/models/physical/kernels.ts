import type { Kernels } from '../../backends/cpu/memory.ts';
import { opaqueFlags, sheetsAt } from './materials.ts';
import { jobRecord, patternsOf, type Job, type Stage } from './records.ts';

type Address = number;

/** What kernels/physical exports. Each is explained where it is defined. */
interface PhysicalExports {
  setPatterns(patterns: Address): void;
  setJob(record: Address): void;
  setSheets(sheets: Address, materials: number, space: Address): void;
  tableBytes(materials: number): number;
  setKnown(table: Address): void;
  setGrid(grid: Address): void;
  meanFreePath(): number;
  transmitterVolume(radius: number): number;
  traceLink(glows: Address, heads: Address, bins: Address): void;
  emitToCells(glows: Address, heads: Address, bins: Address, volumes: Address): void;
  gatherInCells(firstIndex: number): void;

  setOpaque(flags: Address): void;
  setEnds(...txThenRx: number[]): void;
  startList(list: Address, capacity: number): void;
  listWords(): number;
  tryEveryChain(first: number, stride: number, planes: number, deepest: number, forGrid: boolean): void;
  searchChains(
    first: number,
    count: number,
    isBackward: boolean,
    seen: Address,
    mask: number,
    tried: Address,
  ): number;
  spanRows(chain: Address, spans: Address): 0 | 1;

  findPath(chain: Address): number;
  pathEvents(): number;
  pathField(block: Address): void;
  pathPower(blocks: Address, count: number, blockBytes: number): number;
  addSpectrum(
    blocks: Address,
    count: number,
    blockBytes: number,
    turns: number,
    turnsPerStep: number,
    out: Address,
  ): void;
  SHAPE: WebAssembly.Global;
  PLACES: WebAssembly.Global;
  PORTS: WebAssembly.Global;
}

/** The kernels, with a stage loaded into them for one task. */
export class StagedKernels {
  readonly call: PhysicalExports;
  readonly memory: Kernels;
  protected readonly stage: Stage;
  private tables = 0;

  constructor(memory: Kernels, stage: Stage) {
    this.memory = memory;
    this.stage = stage;
    this.call = memory.begin<PhysicalExports>(stage.geometry);
    this.call.setPatterns(memory.put(patternsOf(stage.ends)));
    this.setJob({});
  }

  setJob(job: Partial<Job>): void {
    this.call.setJob(this.memory.put(jobRecord(job, this.stage)));
  }

  /** Gets ready to follow rays at one frequency. */
  tune(frequencyGhz: number): void {
    const { materials } = this.stage;
    this.tables ||= this.memory.reserve(this.call.tableBytes(materials.length));
    this.call.setSheets(this.memory.put(sheetsAt(materials, frequencyGhz)), materials.length, this.tables);
  }

  /** Gets ready to solve chains, at `lowGhz` and above. */
  prepareToSolve(lowGhz: number): void {
    const { materials, ends } = this.stage;
    this.call.setOpaque(this.memory.put(opaqueFlags(materials, lowGhz)));
    this.call.setEnds(...ends.tx.position, ...ends.rx.position);
  }

  /** The list of chains that `fill` writes. It is called again if the list outgrows its room. */
  listChains(fill: () => void): Int32Array {
    for (let room = 1 << 17; ; room = this.call.listWords()) {
      const list = this.memory.reserve(4 * room);
      this.call.startList(list, room);
      fill();
      const words = this.call.listWords();
      if (words <= room) return this.memory.view(Int32Array, list, words).slice();
    }
  }
}
