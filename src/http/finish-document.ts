/** Mends what the generator of the OpenAPI document makes of zod's schemas. */
import type { SwaggerTransformObject } from '@fastify/swagger';
import { jsonSchemaTransformObject } from 'fastify-type-provider-zod';

type Node = Record<string, unknown>;

const isNode = (value: unknown): value is Node => typeof value === 'object' && value !== null;

function nodesIn(value: unknown): Node[] {
  return isNode(value) ? [value, ...Object.values(value).flatMap(nodesIn)] : [];
}

function referencesIn(value: unknown): string[] {
  return nodesIn(value).flatMap(({ $ref }) => (typeof $ref === 'string' ? $ref.slice($ref.lastIndexOf('/') + 1) : []));
}

/** A reply may gain fields, which a client made from today's document must not refuse. */
function openUp(schema: Node): void {
  if (schema.additionalProperties === false) delete schema.additionalProperties;
  // Swagger UI would show these bounds as example values.
  if (schema.minimum === Number.MIN_SAFE_INTEGER) delete schema.minimum;
  if (schema.maximum === Number.MAX_SAFE_INTEGER) delete schema.maximum;
}

/** A body that may be null may also be left out. */
function markOptional(body: Node): void {
  for (const media of nodesIn(body.content)) {
    const choices = isNode(media.schema) && media.schema.anyOf;
    if (!Array.isArray(choices) || !choices.some((choice) => isNode(choice) && choice.type === 'null')) continue;
    media.schema = choices.at(0);
    body.required = false;
  }
}

export const finishDocument: SwaggerTransformObject = (input) => {
  const document = jsonSchemaTransformObject(input);
  if (!('components' in document && document.components?.schemas)) return document;
  const schemas: Node = document.components.schemas;
  // Every named schema is written twice, as input and as output. Only those that a route reaches are kept.
  const reached = new Set(referencesIn(document.paths));
  for (const name of reached) for (const next of referencesIn(schemas[name])) reached.add(next);
  for (const name of reached) if (!name.endsWith('Input')) nodesIn(schemas[name]).forEach(openUp);
  for (const node of nodesIn(document.paths)) {
    if (isNode(node.requestBody)) markOptional(node.requestBody);
    if (node.description !== 'Default Response') continue;
    const named = schemas[referencesIn(node)[0]];
    node.description = (isNode(named) && named.description) || 'Done';
  }
  Object.assign(document.components, {
    schemas: Object.fromEntries([...reached].sort().map((name) => [name, schemas[name]])),
  });
  return document;
};
