/** One job's part of a tape. */
export interface Track {
  isReplaying: boolean;
  count(label: string, workgroups: number[] | Promise<number[]>): void;
  record(reply: Promise<ArrayBuffer[]>): Promise<ArrayBuffer[]>;
  replay(lengths: number[]): Promise<ArrayBuffer[]>;
}

const copyOf = (reply: ArrayBuffer[]) => reply.map((bytes) => bytes.slice(0));

/**
 * Records what a device sends back, and then stands in for it. A replayed run encodes and uploads all that it did
 * before, and the device does nothing, so its time is what an infinitely fast GPU would leave to the CPU.
 */
export class Tape {
  /** Of the recorded run. */
  readonly dispatches: { label: string; workgroups: number }[] = [];
  /** The recorded run's waits for the device, and the bytes that they brought. */
  reads = 0;
  bytes = 0;
  private isReplaying = false;
  private standIn = (name: string) => name;
  private readonly replies = new Map<string, Promise<ArrayBuffer[]>[]>();
  private readonly opened = new Map<string, number>();

  /**
   * Replays from the start. The run has to ask for just what the recorded one did. `standIn` names the recorded job
   * that answers for each, so that a short recording can serve a long run of like jobs.
   */
  rewind(standIn = (name: string) => name): void {
    this.standIn = standIn;
    this.isReplaying = true;
    this.opened.clear();
  }

  /** Jobs of one name are told apart by the order in which they start. */
  track(name: string): Track {
    const turn = (this.opened.get(name) ?? 0) + 1;
    this.opened.set(name, turn);
    const key = `${this.standIn(name)} (${turn})`;
    const replies = this.replies.get(key) ?? [];
    this.replies.set(key, replies);
    let next = 0;
    return {
      isReplaying: this.isReplaying,
      count: (label, workgroups) => {
        const entry = { label, workgroups: 0 };
        this.dispatches.push(entry);
        // A failure of the device is thrown by the job's next read.
        Promise.resolve(workgroups).then(
          (counts) => (entry.workgroups = counts.reduce((all, count) => all * count, 1)),
          () => {},
        );
      },
      record: async (reply) => {
        replies.push(reply);
        const parts = await reply;
        this.reads++;
        for (const { byteLength } of parts) this.bytes += byteLength;
        return copyOf(parts);
      },
      replay: async (lengths) => {
        const reply = await replies[next++];
        if (reply?.map(({ byteLength }) => byteLength).join() !== lengths.join())
          throw new Error(`Read ${next} of the job ${key} is not the one on the tape.`);
        return copyOf(reply);
      },
    };
  }
}
