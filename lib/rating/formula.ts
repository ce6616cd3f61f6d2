import jsep from "jsep";
import { type Decimal, decimal } from "@/lib/core/decimal";
import { UserError, messageOf } from "@/lib/core/errors";
import { listOf, quoted } from "@/lib/core/words";

// Arithmetic as text, read into a tree. Nothing in it is ever run as code.

const LONGEST_FORMULA = 1000;
export const DEEPEST_NESTING = 40;

const PRECEDENCE = { "+": 1, "-": 1, "*": 2, "/": 2 };
export type Operator = keyof typeof PRECEDENCE;

/** The least and most arguments of each function. */
const FUNCTIONS = {
  min: [2, 20],
  max: [2, 20],
  round: [1, 2],
  round_up: [1, 2],
  round_down: [1, 2],
  round_even: [1, 2],
} as const;
export type FunctionName = keyof typeof FUNCTIONS;

export type Term =
  | { kind: "number"; value: Decimal }
  | { kind: "name"; name: string }
  | { kind: "negative"; term: Term }
  | { kind: "operation"; operator: Operator; left: Term; right: Term }
  | { kind: "call"; name: FunctionName; terms: Term[] };

function termOf(node: jsep.CoreExpression, depth: number): Term {
  if (depth > DEEPEST_NESTING) throw new UserError(`it nests more than ${DEEPEST_NESTING} levels deep`);
  const inner = (child: jsep.Expression): Term => termOf(child as jsep.CoreExpression, depth + 1);
  // The digits as written, since the parser's own value is a JS number.
  if (node.type === "Literal" && /^[\d.]+(e[+-]?\d\d?)?$/i.test(node.raw))
    return { kind: "number", value: decimal(node.raw) };
  if (node.type === "Identifier") return { kind: "name", name: node.name };
  if (node.type === "UnaryExpression" && node.operator === "+") return inner(node.argument);
  if (node.type === "UnaryExpression" && node.operator === "-") return { kind: "negative", term: inner(node.argument) };
  if (node.type === "BinaryExpression" && Object.hasOwn(PRECEDENCE, node.operator))
    return { kind: "operation", operator: node.operator as Operator, left: inner(node.left), right: inner(node.right) };
  if (node.type === "CallExpression" && node.callee.type === "Identifier") {
    const name = (node.callee as jsep.Identifier).name as FunctionName;
    if (!Object.hasOwn(FUNCTIONS, name))
      throw new UserError(`${quoted(name)} is not one of the functions ${listOf(Object.keys(FUNCTIONS), "or")}`);
    const [least, most] = FUNCTIONS[name];
    if (node.arguments.length < least || node.arguments.length > most)
      throw new UserError(`${name} takes from ${least} to ${most} figures`);
    return { kind: "call", name, terms: node.arguments.map(inner) };
  }
  throw new UserError(
    "it may only join numbers and names with + - * / and parentheses, and its numbers have no commas",
  );
}

export function parseTerm(text: string): Term {
  try {
    if (text.length > LONGEST_FORMULA) throw new UserError(`it is longer than ${LONGEST_FORMULA} characters`);
    return termOf(jsep(text.replaceAll("×", "*").replaceAll("÷", "/").replaceAll("−", "-")) as jsep.CoreExpression, 0);
  } catch (error) {
    throw new UserError(
      `${quoted(text)} is not a number or a formula: ${messageOf(error).replace(/^[A-Z]/, (first) => first.toLowerCase())}.`,
    );
  }
}

export function namesIn(term: Term): string[] {
  if (term.kind === "number") return [];
  if (term.kind === "name") return [term.name];
  return (term.kind === "negative" ? [term.term] : term.kind === "call" ? term.terms : [term.left, term.right]).flatMap(
    namesIn,
  );
}

export interface Spelling {
  name(name: string): string;
  number?(value: Decimal): string;
  /** For people: × and ÷, and functions in words. */
  isProse?: boolean;
}

const SIGNS: Record<Operator, string> = { "+": "+", "-": "−", "*": "×", "/": "÷" };
const ROUNDING_WORDS = { round: "rounded", round_even: "rounded", round_up: "rounded up", round_down: "rounded down" };

function callInWords({ name, terms }: Term & { kind: "call" }, spelling: Spelling): string {
  const figures = terms.map((each) => spell(each, spelling, 1));
  if (name === "min") return `the ${figures.length > 2 ? "least" : "lesser"} of ${listOf(figures)}`;
  if (name === "max") return `the ${figures.length > 2 ? "greatest" : "greater"} of ${listOf(figures)}`;
  const [value, step] = figures;
  return `${value}, ${ROUNDING_WORDS[name]}${step ? ` in steps of ${step}` : ""}`;
}

/** A term as text again, with only the parentheses that it needs. */
export function spell(term: Term, spelling: Spelling, binding = 0): string {
  if (term.kind === "number") return spelling.number?.(term.value) ?? term.value.toFixed();
  if (term.kind === "name") return spelling.name(term.name);
  if (term.kind === "negative") return `(-${spell(term.term, spelling, 3)})`;
  if (term.kind === "call") {
    if (!spelling.isProse) return `${term.name}(${term.terms.map((each) => spell(each, spelling)).join(", ")})`;
    return binding > 0 ? `(${callInWords(term, spelling)})` : callInWords(term, spelling);
  }
  const own = PRECEDENCE[term.operator];
  const text = `${spell(term.left, spelling, own)} ${spelling.isProse ? SIGNS[term.operator] : term.operator} ${spell(term.right, spelling, own + 1)}`;
  return own < binding ? `(${text})` : text;
}

export class Formula {
  readonly term: Term;

  constructor(readonly text: string) {
    this.term = parseTerm(text);
  }

  toJSON(): string {
    return this.text;
  }
}
