import {
  COMMON_BDOT,
  DAVIES,
  DAVIES_LINEAR_TERM,
  DEBYE_HUCKEL,
  LINEAR,
} from "../../math/speciation/problem.js";
import type { Expr } from "../../dsl/expression.js";
import type { Network, Species } from "../../dsl/network.js";
import type { Node } from "../graph/node.js";
import type { Model } from "../model/model.js";
import type { Conditions } from "../model/conditions.js";

/** What a unit of a species adds to the ionic strength, in mol/L (or mol/kg). */
export const strengthWeightOf = ({ phase, charge, molar }: Species): number =>
  phase === "water" && molar > 0 ? (0.5 * charge ** 2) / molar : 0;

/** The activity of water falls by this for each mol/kg of solutes (Garrels and Christ 1965), as in PHREEQC. */
const LOWERING = 0.017;

export const waterWeightOf = ({ phase, molar, temperature, heavy }: Species): number =>
  phase === "water" && molar > 0 && !temperature && !heavy ? LOWERING / molar : 0;

export function waterActivityOf({ g, network }: Model, concentrations: readonly Node[]): Node {
  const terms = network.species.map((species, k) =>
    g.mul(waterWeightOf(species), g.max(concentrations[k], 0)),
  );
  return g.label(g.sub(1, g.total(terms)), "water_activity");
}

/** Whether the species depend on the ionic strength: through their coefficients, or a diffuse layer. */
export function feelsIonicStrength({ activity, sorbents }: Network): boolean {
  return activity !== undefined || sorbents.some(({ layer }) => layer);
}

/** From the dissolved ions and the background. */
export function ionicStrengthOf(
  model: Model,
  at: Conditions,
  concentrations: readonly Node[],
): Node {
  const { g, network } = model;
  const terms = network.species.map((species, k) =>
    g.mul(strengthWeightOf(species), g.max(concentrations[k], 0)),
  );
  return g.add(g.total(terms), network.activity ? at.lower(network.activity.background) : 0);
}

/** ln γ = -ln 10 A z² √I / (1 + B a √I) + (linear - saturating / (1 + I)) I, or Davies's form. */
export function activityTermsOf({ g, network }: Model, at: Conditions, species?: Species) {
  const none = {
    gammaKind: LINEAR,
    chargeSquared: 0,
    ionSize: g.zero,
    linear: g.zero,
    saturating: g.zero,
  };
  const isSolute = species?.phase === "water" && !species.standard;
  const charge = isSolute ? species.charge : species?.ionCharge;
  if (!network.activity || !species || charge === undefined) return none;
  const { size, bdot, drummondLinear, drummondSaturating } = species;
  const isDebye = network.activity.kind === "debye_huckel";
  if (isDebye && drummondLinear && drummondSaturating)
    return { ...none, linear: at.lower(drummondLinear), saturating: at.lower(drummondSaturating) };
  const linear = isDebye && bdot ? g.mul(Math.LN10, at.lower(bdot)) : g.zero;
  if (charge === 0) return { ...none, linear };
  const ion = { ...none, chargeSquared: charge ** 2 };
  if (!isDebye || !size) return { ...ion, gammaKind: DAVIES };
  return { ...ion, gammaKind: bdot ? DEBYE_HUCKEL : COMMON_BDOT, ionSize: at.lower(size), linear };
}

/** A, B and the common b-dot. */
export function debyeConstantsOf({ g, network: { activity } }: Model, at: Conditions): Node[] {
  const given: Partial<Record<"A" | "B" | "bdot", Expr>> = activity ?? {};
  return [given.A, given.B, given.bdot].map((expr) => (expr ? at.lower(expr) : g.zero));
}

/** ln γ of a species. It is 0 for all but dissolved ions, and neutral solutes that are salted out. */
export function lnActivityCoefficient(
  model: Model,
  at: Conditions,
  species: number,
  strength: Node,
): Node {
  const { g, network } = model;
  const root = g.label(g.apply("sqrt", strength), "root_ionic_strength");
  const [A, B, bdot] = debyeConstantsOf(model, at);
  const { gammaKind, chargeSquared, ionSize, linear, saturating } = activityTermsOf(
    model,
    at,
    network.species[species],
  );
  const reach = gammaKind === DAVIES ? g.one : g.mul(B, ionSize);
  const screened = g.div(root, g.add(1, g.mul(reach, root)));
  const ionic = g.sub(screened, g.mul(gammaKind === DAVIES ? DAVIES_LINEAR_TERM : 0, strength));
  const salting = gammaKind === COMMON_BDOT ? g.mul(Math.LN10, bdot) : linear;
  return g.add(
    g.mul(g.mul(-Math.LN10 * chargeSquared, A), ionic),
    g.mul(g.sub(salting, g.div(saturating, g.add(1, strength))), strength),
  );
}

/** Species with one coefficient share it, under the name of the first. */
export function lnActivityCoefficients(model: Model, at: Conditions, strength: Node): Node[] {
  const all = model.shortNames.map((_, k) => lnActivityCoefficient(model, at, k, strength));
  return all.map((node, k) => {
    const isShared = all.lastIndexOf(node) > all.indexOf(node);
    return model.g.label(node, `ln_gamma_${isShared ? "like_" : ""}${model.shortNames[k]}`);
  });
}
