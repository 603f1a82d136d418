import { setImmediate } from "node:timers/promises";
import { isatty } from "node:tty";
import type { SingleBar } from "cli-progress";

/** In ms: how often a long run looks up from its work, and when it first shows its progress. */
const PAUSE_EVERY = 100;
const BAR_AFTER = 1000;

/** Lets a long computation hear Ctrl-C, and shows its progress on a terminal. */
export class Progress {
  interrupted = false;
  private readonly started = performance.now();
  private lastPause = this.started;
  private bar?: SingleBar;
  private readonly interrupt = () => (this.interrupted = true);

  constructor(private readonly mayShowBar: boolean) {
    process.on("SIGINT", this.interrupt).on("SIGTERM", this.interrupt);
  }

  get isDue(): boolean {
    return performance.now() - this.lastPause > PAUSE_EVERY;
  }

  /** `done` is the share of the work that is done. */
  async pause(done: number): Promise<void> {
    if (!this.bar && this.mayShowBar && performance.now() - this.started > BAR_AFTER && isatty(2)) {
      const { default: progress } = await import("cli-progress");
      this.bar = new progress.SingleBar(
        { format: "{bar} {percentage}%, {eta_formatted} to go", clearOnComplete: true },
        progress.Presets.shades_classic,
      );
      this.bar.start(1, done);
    }
    this.bar?.update(done);
    await setImmediate();
    this.lastPause = performance.now();
  }

  stop(): void {
    this.bar?.stop();
    // A signal can come twice, as through a launcher, and must not end the saving of the results.
    if (!this.interrupted) process.off("SIGINT", this.interrupt).off("SIGTERM", this.interrupt);
  }
}
