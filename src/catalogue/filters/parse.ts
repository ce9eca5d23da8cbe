/** From a filter's text to its tree. The text is only ever data to the parser. */
import { createRequire } from 'node:module';
import type Peggy from 'peggy';
import { ShopError } from '../../domain.js';
import type { Scalar } from '../attributes.js';
import { RecentlyUsed } from './recently-used.js';

const FilterLimits = { length: 10_000, depth: 20, comparisons: 50 } as const;

export type Operator = '=' | '!=' | '<' | '<=' | '>' | '>=';

/** A field of the item that is judged, a field of the item that the list is about, or values. */
export type Operand = { field: string } | { about: string } | { values: Scalar[] };

export interface Comparison {
  left: Operand;
  operator: Operator;
  right: Operand;
  /** As it was written. The same text is the same comparison. */
  text: string;
}

export type Condition = Comparison | { not: Condition } | { all: Condition[] } | { any: Condition[] };

export interface Filter {
  condition: Condition;
  /** Where it first names a field of the list's item, counted from 1. Null where it never does. */
  aboutAt: number | null;
  /** Every field that it names, of either item, with its position. */
  fields: { name: string; at: number }[];
}

/** Each rule decides by its first word, so no text is read twice and parsing takes linear time. */
const GRAMMAR = String.raw`
{ let depth = 0, comparisons = 0, aboutAt = null; const fields = []; }

Filter = _ condition:Any _ { return { condition, aboutAt, fields }; }
Any = terms:All|1.., _ Or _| { return terms.length > 1 ? { any: terms } : terms[0]; }
All = terms:Term|1.., _ And _| { return terms.length > 1 ? { all: terms } : terms[0]; }
Term
  = Not Deeper _ not:Term { depth--; return { not }; }
  / "(" Deeper _ inner:Any _ ")" { depth--; return inner; }
  / Comparison
Deeper = "" { if (++depth > options.depth) error('it is nested more than ' + options.depth + ' levels deep'); }

Comparison = left:Operand _ rest:Relation {
  if (++comparisons > options.comparisons) error('it has more than ' + options.comparisons + ' comparisons; IN takes many values');
  if (left.values && rest.right.values) error('it compares two values; write the name of a field without quotes');
  if (left.field !== undefined && rest.right.field !== undefined) error('it compares two fields; put a text in quotes');
  return { left, ...rest, text: text() };
}
Relation
  = operator:Operator _ right:Operand { return { operator, right }; }
  / operator:(In { return '='; } / Not _ In { return '!='; }) _ right:(List / Field) { return { operator, right }; }
Operator "an operator" = $("<=" / ">=" / "!=" / "<" / ">" / "=")
Operand = value:Value { return { values: [value] }; } / List / Field
List = "[" _ values:Value|.., _ "," _| _ "]" { return { values }; }

Field "a field" = "item."i about:Name { aboutAt ??= offset() + 1; return { about }; } / field:Name { return { field }; }
Name = name:(!(And / Or / Not / In) @$(Letter (Letter / [0-9-])*) / "\x60" @$[^\x60]+ "\x60") {
  fields.push({ name, at: offset() + 1 });
  return name;
}
Letter = [a-zA-Z_\u00aa-\u1fff\u2070-\u2fff\u3001-\uffff]
End = !(Letter / [0-9-])

Value "a value" = Text / Number / "true"i End { return true; } / "false"i End { return false; }
Text = '"' parts:($[^"\\]+ / Escape)* '"' { return parts.join(''); } / "'" parts:($[^'\\]+ / Escape)* "'" { return parts.join(''); }
Escape = "\\" @.
Number = "-"? ([0-9]+ ("." [0-9]+)? / "." [0-9]+) ("e"i [+-]? [0-9]+)? End { return Number(text()); }

And "AND" = "AND"i End
Or "OR" = "OR"i End
Not "NOT" = "NOT"i End
In "IN" = "IN"i End
_ "a space" = [ \t\r\n\u00a0]*`;

let parser: Peggy.Parser | undefined;

/** Most commands meet no filter, and are spared the loading. */
function loadParser(): Peggy.Parser {
  const peggy: typeof Peggy = createRequire(import.meta.url)('peggy');
  return peggy.generate(GRAMMAR);
}

export class FilterFault extends ShopError {
  /** `position` counts characters from 1. */
  constructor(
    readonly fault: string,
    readonly position: number,
  ) {
    super('invalid_filter', `The filter is faulty at character ${position}: ${fault}.`);
  }
}

export function aboutNoItem(position: number): FilterFault {
  return new FilterFault('this list is about no item, so "item." names nothing', position);
}

const parsed = new RecentlyUsed<Filter>();

/** Throws a `FilterFault`. */
export function parseFilter(text: string): Filter {
  return parsed.get(text, () => parse(text));
}

function parse(text: string): Filter {
  if (text.length > FilterLimits.length) {
    throw new FilterFault(`it is longer than ${FilterLimits.length} characters`, FilterLimits.length + 1);
  }
  parser ??= loadParser();
  try {
    return parser.parse(text, { ...FilterLimits });
  } catch (error) {
    if (!(error instanceof parser.SyntaxError)) throw error;
    throw new FilterFault(error.message.replace(/^E/, 'e').replace(/\.$/, ''), error.location.start.offset + 1);
  }
}

/** The conditions that must all hold for this one to. */
export const conjunctsOf = (condition: Condition): Condition[] =>
  'all' in condition ? condition.all.flatMap(conjunctsOf) : [condition];

export function comparisonsOf(condition: Condition): Comparison[] {
  if ('operator' in condition) return [condition];
  return ('not' in condition ? [condition.not] : 'all' in condition ? condition.all : condition.any).flatMap(
    comparisonsOf,
  );
}

/** Whether it reads a field of the item that is judged, or of the item that the list is about. */
export const reads = (condition: Condition, whose: 'field' | 'about'): boolean =>
  comparisonsOf(condition).some(({ left, right }) => whose in left || whose in right);
