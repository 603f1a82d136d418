import { ONE, ZERO } from "../expressions/build.js";
import { BROKEN, plain } from "../expressions/value.js";
import { isGiven } from "../program/given.js";
import { spell } from "../program/item.js";
import { memberOf } from "../program/lists.js";
import type { Syntax } from "../syntax/tree.js";
import { ofSyntax, type BuiltIns } from "./functions.js";

/** Conditions that the text of a file settles. */
export function textualConditions(): BuiltIns {
  return [given(), among()];
}

/** Whether a word is one of a list's members, or of some other words. */
function among() {
  return ofSyntax("among(word, list)", [2, Infinity], ({ context, scope }, args) => {
    const { lists } = context;
    const variableIn = (arg: Syntax) =>
      arg.kind === "name" ? scope.bindings.get(arg.text) : undefined;
    const [subject, first, ...others] = args;
    const lone = first.kind === "name" && others.length === 0 && variableIn(first) === undefined;
    if (lone && !first.text.includes("{") && !lists.has(first.text)) {
      context.unknown("list", first, lists.names(), `for the word itself, write "${first.text}"`);
      return BROKEN;
    }
    const word = variableIn(subject) ?? memberOf(subject, scope.bindings);
    const members = [first, ...others].flatMap(
      (arg) => variableIn(arg) ?? lists.members([arg], scope.bindings),
    );
    return plain(members.includes(word) ? ONE : ZERO);
  });
}

/** Whether a name is declared, so that a library can leave out what the using file does not give. */
function given() {
  return ofSyntax("given(name)", [1, 1], ({ context, scope }, [subject]) => {
    const { kind, at } = subject;
    if (kind !== "name" && kind !== "species") {
      return context.fail(scope, "arguments", "given takes a name, or a species as [X]", at);
    }
    const query = { kind, text: spell(subject, scope.bindings), at };
    if (kind === "name" && (scope.call?.args.has(query.text) || scope.bindings.has(query.text))) {
      const message = `given asks about a declared name, and ${query.text} stands for a value here`;
      const help = `a loop's word goes in braces, as in given(k_{${query.text}})`;
      return context.fail(scope, "arguments", message, at, { help });
    }
    if (context.names.poisoned.has(query.text)) return BROKEN;
    context.givenQueries.push(query);
    return plain(isGiven(context.names, query) ? ONE : ZERO);
  });
}
