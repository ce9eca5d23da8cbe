/** Finds what would break a client that was written against an earlier OpenAPI document. */

export interface Schema {
  $ref?: string;
  type?: string | string[];
  anyOf?: Schema[];
  oneOf?: Schema[];
  enum?: unknown[];
  const?: unknown;
  properties?: Record<string, Schema>;
  required?: string[];
  additionalProperties?: Schema | boolean;
  items?: Schema | boolean;
  prefixItems?: Schema[];
  [keyword: string]: unknown;
}

interface Body {
  required?: boolean;
  content?: Record<string, { schema?: Schema }>;
}

interface Operation {
  operationId: string;
  security?: unknown[];
  parameters?: { name: string; in: string; required?: boolean; schema: Schema }[];
  requestBody?: Body;
  responses: Record<string, Body>;
}

export interface OpenApi {
  paths: Record<string, Record<string, Operation>>;
  components: { schemas: Record<string, Schema> };
}

/** A request must still take all that it took. A reply must give nothing that it could not give before. */
type Direction = 'request' | 'reply';

const LOWER_BOUNDS = ['minimum', 'exclusiveMinimum', 'minLength', 'minItems'];
const UPPER_BOUNDS = ['maximum', 'exclusiveMaximum', 'maxLength', 'maxItems'];

/** Without references or unions: one schema for each type that a value may have. */
function choicesOf(document: OpenApi, schema: Schema): Schema[] {
  const union = schema.anyOf ?? schema.oneOf;
  if (schema.$ref) return choicesOf(document, document.components.schemas[schema.$ref.replace(/.*\//, '')]);
  if (union) return union.flatMap((choice) => choicesOf(document, choice));
  return [schema.type].flat().map((type) => ({ ...schema, type }));
}

const valuesOf = (schema: Schema) => schema.enum ?? ('const' in schema ? [schema.const] : undefined);
const asSchema = (value: Schema | boolean | undefined): Schema => (typeof value === 'object' ? value : {});

function* narrowings(narrow: Schema, wide: Schema): Generator<string> {
  if (valuesOf(wide) && !valuesOf(narrow)?.every((value) => valuesOf(wide)?.includes(value))) yield 'its values';
  for (const bound of LOWER_BOUNDS) if (Number(wide[bound]) > Number(narrow[bound] ?? -Infinity)) yield bound;
  for (const bound of UPPER_BOUNDS) if (Number(wide[bound]) < Number(narrow[bound] ?? Infinity)) yield bound;
  for (const rule of ['format', 'pattern']) if (wide[rule] && wide[rule] !== narrow[rule]) yield rule;
  for (const name of wide.required ?? []) if (!narrow.required?.includes(name)) yield `whether ${name} is required`;
}

export function breakingChanges(released: OpenApi, current: OpenApi): string[] {
  function* ofSchema(was: Schema, is: Schema, direction: Direction, where: string): Generator<string> {
    const [before, after] = [choicesOf(released, was), choicesOf(current, is)];
    const [narrows, wides] = direction === 'request' ? [before, after] : [after, before];
    for (const narrow of narrows) {
      const outcomes = wides
        .filter(({ type }) => !type || type === narrow.type || (type === 'number' && narrow.type === 'integer'))
        .map((wide) => [
          ...[...narrowings(narrow, wide)].map((what) => `${where}: changed ${what}`),
          ...(direction === 'request'
            ? ofParts(narrow, wide, direction, where)
            : ofParts(wide, narrow, direction, where)),
        ]);
      if (!outcomes.some((faults) => faults.length === 0)) yield* outcomes.at(0) ?? [`${where}: changed its type`];
    }
  }

  function* ofParts(was: Schema, is: Schema, direction: Direction, where: string): Generator<string> {
    for (const [name, field] of Object.entries(was.properties ?? {})) {
      if (is.properties?.[name]) yield* ofSchema(field, is.properties[name], direction, `${where}.${name}`);
      else yield `${where}.${name}: removed`;
    }
    for (const rest of ['items', 'additionalProperties'] as const) {
      if (typeof was[rest] === 'object') yield* ofSchema(was[rest], asSchema(is[rest]), direction, `${where}[]`);
    }
    for (const [at, entry] of (was.prefixItems ?? []).entries()) {
      yield* ofSchema(entry, asSchema(is.prefixItems?.[at]), direction, `${where}[${at}]`);
    }
  }

  function* ofBody(
    was: Body | undefined,
    is: Body | undefined,
    direction: Direction,
    where: string,
  ): Generator<string> {
    if (is?.required && !was?.required) yield `${where}: now required`;
    for (const [type, { schema = {} }] of Object.entries(was?.content ?? {})) {
      if (is?.content?.[type]) yield* ofSchema(schema, is.content[type].schema ?? {}, direction, where);
      else yield `${where}: no longer ${type}`;
    }
  }

  function* ofOperation(was: Operation, is: Operation, where: string): Generator<string> {
    if (is.operationId !== was.operationId) yield `${where}: changed its operationId`;
    if (was.security?.length === 0 && is.security?.length !== 0) yield `${where}: now needs a key`;
    yield* ofSchema(parametersOf(was), parametersOf(is), 'request', `${where} parameters`);
    yield* ofBody(was.requestBody, is.requestBody, 'request', `${where} body`);
    for (const [status, reply] of Object.entries(was.responses)) {
      if (is.responses[status]) yield* ofBody(reply, is.responses[status], 'reply', `${where} ${status}`);
      else if (status.startsWith('2')) yield `${where} ${status}: removed`;
    }
  }

  return Object.entries(released.paths).flatMap(([path, methods]) =>
    Object.entries(methods).flatMap(([method, was]) => {
      const [is, where] = [current.paths[path]?.[method], `${method.toUpperCase()} ${path}`];
      return is ? [...ofOperation(was, is, where)] : `${where}: removed`;
    }),
  );
}

function parametersOf({ parameters = [] }: Operation): Schema {
  const nameOf = (parameter: (typeof parameters)[number]) => `${parameter.in}.${parameter.name}`;
  return {
    type: 'object',
    properties: Object.fromEntries(parameters.map((parameter) => [nameOf(parameter), parameter.schema])),
    required: parameters.filter(({ required }) => required).map(nameOf),
  };
}
