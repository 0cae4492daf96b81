export type Stage = 'quick' | 'full';

export interface Stages<Job> {
  /** Runs one stage and shows its outcome. It must show nothing once `signal` is aborted, and never reject. */
  run(job: Job, stage: Stage, signal: AbortSignal): Promise<void>;
}

/** How long a drag has to rest before the full run starts. */
const REST_MS = 150;

/**
 * Keeps one run going, for the newest job. A quick estimate is left to finish, or a steady drag would never
 * show anything; a full run gives way at once. Jobs that arrive meanwhile replace each other.
 */
export class Scheduler<Job> {
  private running?: { stage: Stage; abort: AbortController };
  private waiting?: { job: Job; stage: Stage };
  private rest?: ReturnType<typeof setTimeout>;

  constructor(private readonly stages: Stages<Job>) {}

  /** Asks for a quick estimate and then the full run, or for the full run alone. */
  request(job: Job, stage: Stage): void {
    if (this.running?.stage === 'quick') {
      this.waiting = { job, stage };
      return;
    }
    this.cancel();
    void this.start(job, stage);
  }

  cancel(): void {
    clearTimeout(this.rest);
    this.running?.abort.abort();
    this.running = this.waiting = undefined;
  }

  private async start(job: Job, stage: Stage): Promise<void> {
    const abort = new AbortController();
    this.running = { stage, abort };
    await this.stages.run(job, stage, abort.signal);
    if (abort.signal.aborted) return;
    const next = this.waiting;
    this.running = this.waiting = undefined;
    if (next) void this.start(next.job, next.stage);
    else if (stage === 'quick') this.rest = setTimeout(() => void this.start(job, 'full'), REST_MS);
  }
}
