import { element } from "../dom.js";
import { PLOT_STYLE } from "../plots/index.js";
import { LAYOUT_STYLE } from "../report/style.js";
import type { Site } from "./model.js";
import { Playground } from "./page/playground.js";
import { NETWORKS } from "./site-files.js";

document.head.append(element("style", {}, PLOT_STYLE, LAYOUT_STYLE));
void new Playground(Reflect.get(window, NETWORKS.variable) as Site).start();

// Browsers refuse this on a page from disk, which needs no copy, and over plain HTTP from afar.
navigator.serviceWorker?.register("offline-worker.js").catch(() => undefined);
