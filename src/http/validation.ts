import type { FastifySchemaCompiler } from 'fastify';
import { z } from 'zod';
import { invalid, type Fault } from '../service/problem.js';

const FAULTS_SHOWN = 20;

function faultOf(issue: z.core.$ZodIssue, part: string): Fault {
  if (issue.code === 'unrecognized_keys') {
    const path = z.core.toDotPath([...issue.path, issue.keys[0].slice(0, 100)]);
    return { path, detail: 'is not a known field; /docs lists them, in camelCase' };
  }
  return { path: z.core.toDotPath(issue.path) || part, detail: issue.message };
}

export const compileValidator: FastifySchemaCompiler<z.ZodType> =
  ({ schema, httpPart = 'body' }) =>
  (data) => {
    const result = schema.safeParse(data);
    if (result.success) return { value: result.data };
    const { issues } = result.error;
    const faults = issues.slice(0, FAULTS_SHOWN).map((issue) => faultOf(issue, httpPart));
    return { error: invalid(faults, issues.length) };
  };
