// A rate such as max(0, m) is small wherever its margin m is. A step that begins and ends where it is,
// with a crest between, can miss all of that rate though it holds only one switch or none.

/** A crest is this many times as far from zero as its margin comes on either side. */
const HEIGHT = 2;

/** Finds the first crest of any margin in a step, from their values in order of time. */
export class Crests {
  /** The time of the first crest so far. */
  first = Infinity;
  /** For each margin since it last changed sign: its least size, and its greatest after that, with the time. */
  private readonly lows: Float64Array;
  private readonly highs: Float64Array;
  private readonly times: Float64Array;

  constructor(
    private last: Float64Array,
    private readonly isLost: (item: number, size: number) => boolean,
  ) {
    this.lows = last.map(Math.abs);
    this.highs = this.lows.slice();
    this.times = new Float64Array(last.length);
  }

  note(time: number, values: Float64Array): void {
    const { lows, highs, times, last } = this;
    for (let i = 0; i < values.length; i++) {
      const size = Math.abs(values[i]);
      const low = values[i] > 0 === last[i] > 0 ? size : 0;
      const isCrest = highs[i] > HEIGHT * Math.max(lows[i], low);
      if (isCrest && times[i] < this.first && !this.isLost(i, highs[i])) this.first = times[i];
      if (low < lows[i] || low === 0) [lows[i], highs[i]] = [low, 0];
      if (size > highs[i]) [highs[i], times[i]] = [size, time];
    }
    this.last = values;
  }
}
