// PHREEQC's -mass_balance, by which a species counts in the totals otherwise than its reaction says.

import { Basis, SOLVENT, type Decomposition } from "./basis.js";
import { addTo, CANCELLED, type Database, type Entry } from "./database.js";

/**
 * What a complex counts as in the components, with H+ to make up its charge; nothing if that is
 * what its reaction says. `lacking` are the master species that the components do not supply.
 */
export function countsOf(
  { species }: Database,
  basis: Basis,
  entry: Entry,
  { parts }: Decomposition,
) {
  const extra = addTo(new Map<Entry, number>(), entry.balance ? parts : [], -1);
  const lacking: string[] = [];
  for (const [key, count] of entry.balance ?? []) {
    const master = species.get(key);
    const decomposition = master && basis.express(master);
    if (decomposition?.lacking.length === 0) addTo(extra, decomposition.parts, count);
    else lacking.push(key);
  }
  const solutes = [...extra].filter(([{ key }]) => !SOLVENT.includes(key));
  if (solutes.length === 0) return { lacking };
  const counts = addTo(new Map(parts), solutes);
  const charge = [...counts].reduce((sum, [part, count]) => sum + count * part.charge, 0);
  const proton = species.get("H+");
  return { lacking, counts: addTo(counts, proton ? [[proton, entry.charge - charge]] : []) };
}

/** Such a species would miscount all the others if it were a component. */
export function countsOtherwise(database: Database, entry: Entry): boolean {
  const { balance } = entry;
  if (!balance) return false;
  const masters = new Basis(database);
  for (const key of [...SOLVENT, ...balance.keys()]) {
    const master = database.species.get(key);
    if (master) masters.add(master);
  }
  const formed = new Map([...masters.express(entry).parts].map(([{ key }, n]) => [key, n]));
  return [...balance].some(([key, count]) => Math.abs(count - (formed.get(key) ?? 0)) > CANCELLED);
}
