// A result cut down to what is frozen of it: each output at a few rows and cells.

const DIGITS = 9;
const rounded = (value) => Number(value.toPrecision(DIGITS));

/** The items at these shares of a list's length, each once. */
function picked(list, shares) {
  const indices = new Set(shares.map((share) => Math.round(share * (list.length - 1))));
  return [...indices].map((index) => list[index]);
}
const rowsOf = (series) => picked(series, [0, 0.15, 0.55, 1]);
const cellsOf = (entry) => (Array.isArray(entry) ? picked(entry, [0, 0.3, 1]) : [entry]);

/** Takes a result of `run` or of `steady`. */
export function sampleOf({ time, x, places, units, values }) {
  const outputs = Object.entries(values).map(([name, entries]) => {
    const series = time ? entries : [entries];
    const largest = series.flat().reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    const at = rowsOf(series).flatMap(cellsOf).map(rounded);
    return [name, { unit: units[name], largest: rounded(largest), at }];
  });
  return {
    axes: {
      ...(time && { rows: time.length, time: rowsOf(time).map(rounded) }),
      ...(x && { cells: x.length, x: cellsOf(x).map(rounded) }),
      ...(places && { places: cellsOf(places) }),
    },
    outputs: Object.fromEntries(outputs),
  };
}
