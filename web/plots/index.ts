// Figures, for the playground and the reports.

export type { Band, Chart, Curve } from "./charts.js";
export { drawChart } from "./draw.js";
export { plotFigure } from "./figure.js";
export { axis, BORDER, colourOf } from "./theme.js";
export { numeral, rangeOf } from "./scales.js";
export { PLOT_STYLE } from "./style.js";
