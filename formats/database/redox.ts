// Which oxidation states the electron ties together. An element that is listed once has all of them at
// equilibrium. One that is listed in several states keeps a total for each, and so do O2 and H2.

import { Basis } from "./basis.js";
import type { Database, Entry } from "./database.js";

/** Whether the reaction that defines an entry is followed, if it transfers electrons. */
export function coupling(
  database: Database,
  components: readonly Entry[],
): (entry: Entry) => boolean {
  const [byState, byElement] = [new Basis(database), new Basis(database, undefined, () => true)];
  const elementsOf = (entry: Entry) => byElement.primariesOf(entry).map(([element]) => element);
  const states = new Set(
    components
      .filter(({ key }) => key !== "e-")
      .flatMap((entry) => byState.primariesOf(entry).map(([state]) => state)),
  );
  const simple = [...states]
    .map(elementsOf)
    .flatMap((elements) => (elements.length === 1 ? elements : []));
  const apart = new Set(simple.filter((element, k) => simple.indexOf(element) < k));
  return (entry) => {
    const elements = elementsOf(entry);
    return (
      !(states.has(entry) && elements.length !== 1) &&
      !elements.some((element) => apart.has(element))
    );
  };
}
