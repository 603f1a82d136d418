import { Refusal, type Report } from "../../dsl/report.js";
import type { Span } from "../../dsl/source.js";
import {
  checkDocument,
  child,
  flag,
  identifier,
  invalid,
  listed,
  numeric,
  unsupported,
} from "./elements.js";
import { bind, ONE, product, quotient, truth, ZERO, type Formula } from "./formula.js";
import { finite, lambdaIn, mathIn } from "./mathml.js";
import type {
  Named,
  Participant,
  Quantity,
  SbmlEvent,
  SbmlFunction,
  SbmlModel,
  SbmlReaction,
} from "./model.js";
import type { XmlElement } from "./xml.js";

const PLAIN = { size: ONE, conversion: ONE, reactive: false };

class Reader {
  readonly functions = new Map<string, SbmlFunction>();
  readonly quantities = new Map<string, Quantity>();
  readonly reactions = new Map<string, SbmlReaction>();
  readonly events: SbmlEvent[] = [];
  private readonly ids = new Set<string>();
  private readonly points = new Set<string>();
  private readonly initialised = new Set<Quantity>();

  constructor(
    private readonly model: XmlElement,
    private readonly level: number,
  ) {}

  function(element: XmlElement): void {
    const [named, lambda] = [this.declare(element), lambdaIn(element)];
    if (lambda) this.functions.set(named.id, { ...named, ...lambda });
  }

  compartment(element: XmlElement): void {
    const { id } = this.quantity(element, "compartment", "size");
    if (numeric(element, "spatialDimensions") === 0) this.points.add(id);
  }

  species(element: XmlElement): void {
    const named = this.declare(element);
    const compartment = this.reference(element, "compartment", "compartment");
    const isAmount =
      this.flag(element, "hasOnlySubstanceUnits", false) || this.points.has(compartment.id);
    const size = isAmount ? ONE : compartment;
    const amount = this.value(element, "initialAmount");
    const concentration = this.value(element, "initialConcentration");
    if (amount && concentration)
      throw invalid(`${named.id} has both an initial amount and a concentration`, element.at);
    const converter = [element, this.model].find((one) => one.attributes.has("conversionFactor"));
    const constant = this.flag(element, "constant", false);
    this.quantities.set(named.id, {
      ...named,
      kind: "species",
      constant,
      initial: amount
        ? quotient(amount, size)
        : concentration && product(concentration, isAmount ? compartment : ONE),
      compartment,
      size,
      conversion: converter ? this.reference(converter, "conversionFactor", "parameter") : ONE,
      reactive: !this.flag(element, "boundaryCondition", false) && !constant,
    });
  }

  quantity(element: XmlElement, kind: Quantity["kind"], attribute: string): Quantity {
    const quantity = {
      ...this.declare(element),
      ...PLAIN,
      kind,
      constant: flag(element, "constant", this.level === 2),
      initial: this.value(element, attribute),
    };
    this.quantities.set(quantity.id, quantity);
    return quantity;
  }

  reaction(element: XmlElement): void {
    const named = this.declare(element);
    const participants = [
      ...listed(element, "listOfReactants").map((one) => this.participant(one, -1)),
      ...listed(element, "listOfProducts").map((one) => this.participant(one, 1)),
    ];
    const kinetics = child(element, "kineticLaw");
    const written = mathIn(kinetics);
    if (!written) throw unsupported(`a reaction without a kinetic law (${named.id})`, element.at);
    const locals = new Map<string, string>();
    for (const list of ["listOfParameters", "listOfLocalParameters"]) {
      for (const local of listed(kinetics, list)) {
        const own = this.declare(local, `${named.id}.`);
        const initial = this.value(local, "value");
        locals.set(identifier(local, "id"), own.id);
        this.quantities.set(own.id, {
          ...own,
          ...PLAIN,
          kind: "parameter",
          constant: true,
          initial,
        });
      }
    }
    const law = bind(written, (leaf) =>
      leaf.kind === "time" ? leaf : { ...leaf, id: locals.get(leaf.id) ?? leaf.id },
    );
    const fast = flag(element, "fast", false);
    this.reactions.set(named.id, { ...named, participants, law, fast });
  }

  initialAssignment(element: XmlElement): void {
    const formula = mathIn(element);
    if (!formula) return;
    const target = this.find(element, "symbol");
    if (this.initialised.has(target))
      throw invalid(`${target.id} has two initial assignments`, element.at);
    this.initialised.add(target);
    target.initial = formula;
  }

  rule(element: XmlElement): void {
    const { name, at } = element;
    const formula = mathIn(element);
    if (!formula) return;
    if (name === "algebraicRule")
      throw unsupported("an algebraic rule", at, "solve it for its unknown, as an assignment rule");
    const target = this.changeable(element);
    if (target.rule) throw invalid(`${target.id} has two rules`, at);
    if (name === "assignmentRule" && this.initialised.has(target))
      throw invalid(`${target.id} has both an initial assignment and an assignment rule`, at);
    target.rule = { kind: name === "rateRule" ? "rate" : "assignment", formula, at };
  }

  event(element: XmlElement): void {
    const [delay, trigger] = [child(element, "delay"), child(element, "trigger")];
    if (delay && child(delay, "math")) throw unsupported("an event with a delay", delay.at);
    const assignments = new Map<Quantity, Formula>();
    for (const assignment of listed(element, "listOfEventAssignments")) {
      const formula = mathIn(assignment);
      if (!formula) continue;
      const target = this.changeable(assignment);
      if (assignments.has(target) || target.rule?.kind === "assignment")
        throw invalid(`${target.id} is already assigned, by this event or a rule`, assignment.at);
      assignments.set(target, formula);
    }
    if (!trigger || assignments.size === 0) return;
    this.events.push({
      ...(element.attributes.has("id") ? this.declare(element) : { id: "", at: element.at }),
      trigger: truth(mathIn(trigger) ?? ZERO),
      firesAtStart: !this.flag(trigger, "initialValue", true),
      persistent: this.flag(trigger, "persistent", true),
      readsEarly: this.flag(element, "useValuesFromTriggerTime", true),
      priority: mathIn(child(element, "priority")),
      assignments,
    });
  }

  private participant(element: XmlElement, side: number): Participant {
    const species = this.find(element, "species", "species");
    const math = mathIn(child(element, "stoichiometryMath"));
    if (this.level === 3 && element.attributes.has("id")) {
      const { id, at } = this.quantity(element, "stoichiometry", "stoichiometry");
      return { species, side, stoichiometry: { kind: "symbol", id, at } };
    }
    const stoichiometry = math ?? this.value(element, "stoichiometry");
    if (!stoichiometry && this.level === 3)
      throw invalid(`the stoichiometry of ${species.id} is not given`, element.at);
    return { species, side, stoichiometry: stoichiometry ?? ONE };
  }

  private declare(element: XmlElement, scope = ""): Named {
    const [id, { at }] = [scope + identifier(element, "id"), element];
    if (this.ids.has(id)) throw invalid(`the id ${id} is used twice`, at);
    this.ids.add(id);
    return { id, title: element.attributes.get("name"), at };
  }

  /** Level 3 has no defaults. */
  private flag(element: XmlElement, attribute: string, inLevel2: boolean): boolean {
    return flag(element, attribute, this.level === 2 ? inLevel2 : undefined);
  }

  /** Tools write NaN for a value that is not set. */
  private value(element: XmlElement, attribute: string): Formula | undefined {
    const value = numeric(element, attribute);
    return value === undefined || Number.isNaN(value) ? undefined : finite(value, element.at);
  }

  private find(element: XmlElement, attribute: string, kind?: Quantity["kind"]): Quantity {
    const id = identifier(element, attribute);
    const found = this.quantities.get(id);
    if (found && (kind ?? found.kind) === found.kind) return found;
    const code = this.ids.has(id) && !found ? "consequence" : "unknown-name";
    throw new Refusal(code, `the model has no ${kind ?? "quantity"} ${id}`, element.at);
  }

  private reference(element: XmlElement, attribute: string, kind: Quantity["kind"]) {
    const at: Span = element.at;
    return { kind: "symbol", id: this.find(element, attribute, kind).id, at } as const;
  }

  private changeable(element: XmlElement): Quantity {
    const target = this.find(element, "variable");
    if (!target.constant) return target;
    throw invalid(`${target.id} is constant, so nothing may change it`, element.at);
  }
}

/** Reports each element that is refused. The model is whole only if there was none. */
export function readModel(root: XmlElement, report: Report): SbmlModel {
  checkDocument(root);
  const model = child(root, "model");
  if (!model) throw invalid("this file has no model", root.at);
  const reader = new Reader(model, Number(root.attributes.get("level")));
  const each = (list: string, read: (element: XmlElement) => unknown) => {
    for (const element of listed(model, list)) {
      try {
        read(element);
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        if (error.code !== "consequence" || !report.failed) report.refuse(error);
      }
    }
  };
  each("listOfFunctionDefinitions", (one) => reader.function(one));
  each("listOfCompartments", (one) => reader.compartment(one));
  each("listOfParameters", (one) => reader.quantity(one, "parameter", "value"));
  each("listOfSpecies", (one) => reader.species(one));
  each("listOfReactions", (one) => reader.reaction(one));
  each("listOfInitialAssignments", (one) => reader.initialAssignment(one));
  each("listOfRules", (one) => reader.rule(one));
  each("listOfEvents", (one) => reader.event(one));
  each("listOfConstraints", (one) => {
    if (child(one, "math"))
      throw unsupported("a constraint", one.at, "removing it changes no result");
  });
  const { functions, quantities, reactions, events } = reader;
  const { attributes, at } = model;
  const units = [...attributes].flatMap(([key, unit]) =>
    key.endsWith("Units") ? [[key.slice(0, -"Units".length), unit] as const] : [],
  );
  const [id, title] = [attributes.get("id"), attributes.get("name")];
  return { id, title, units, functions, quantities, reactions, events, at };
}
