/** The fields that many routes share. Each checks its input, and describes it in the OpenAPI document. */
import { z } from 'zod';
import { MAX_ID_LENGTH, MAX_RATING, MIN_RATING } from '../../domain.js';
import { idFault, RATING_RULE, readTime, textFault, TIME_RULE } from '../../ingest/fields.js';
import { Limits } from '../limits.js';

/** Ids of the demo shop, so that the examples in Swagger UI find something there. None removes what another needs. */
export const Example = {
  user: 'uc0aa3252',
  guest: 'guest-5f2c',
  item: 'P0001',
  otherItem: 'P0002',
  spareItem: 'P0003',
} as const;

const ID_TEXT = { type: 'string', minLength: 1, maxLength: MAX_ID_LENGTH } as const;
const DECIMAL = /^-?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

export function refusing<Value>(faultOf: (value: Value) => string | undefined): z.core.CheckFn<Value> {
  return ({ value, issues }) => {
    const message = faultOf(value);
    if (message !== undefined) issues.push({ code: 'custom', message, input: value });
  };
}

/** An id in a body. */
export const id = z
  .union([z.string(), z.number()], 'must be an id: text, or a whole number')
  .check(refusing(idFault))
  .transform(String)
  .meta({ id: 'Id', anyOf: [ID_TEXT, { type: 'integer' }], description: 'A whole number is read as its digits' });

/** An id in a path or a query. */
export const urlId = z.string().check(refusing(idFault)).meta(ID_TEXT);

export function idParams(of: 'item' | 'user', example: string): z.ZodObject<{ id: z.ZodString }> {
  return z.object({ id: urlId.meta({ description: `The ${of}'s id`, example }) });
}

export const itemParams = idParams('item', Example.item);
export const userParams = idParams('user', Example.user);

export const rating = z.number(RATING_RULE).min(MIN_RATING, RATING_RULE).max(MAX_RATING, RATING_RULE);

/** Gives Unix milliseconds. */
export const timestamp = z
  .union([z.string(), z.number()], TIME_RULE)
  .transform(readTime)
  .pipe(z.number(TIME_RULE))
  .describe('ISO 8601, or Unix seconds or milliseconds. Now, unless given');

export function text(maxLength: number): z.ZodString {
  return z.string().max(maxLength, `must be at most ${maxLength} characters`).check(refusing(textFault));
}

export const name = text(Limits.nameLength);

export function listOf<Entry extends z.ZodType>(entry: Entry, max: number): z.ZodArray<Entry> {
  return z.array(entry).max(max, `must hold at most ${max} entries`);
}

export const visitorId = id
  .nullish()
  .describe(
    'A random id that a browser keeps. Beside a token, or a `userId` under a secret key, it is merged into that user',
  );

export const shopperHeaders = z.looseObject({
  'x-shopper-token': z.string().optional().describe('Names a signed-in shopper: `USER_ID.EXPIRY.SIGNATURE`'),
});

export const accepted = z.object({ accepted: z.int() }).meta({ id: 'Accepted', description: 'The batch is stored' });
export const noContent = z.null().describe('Done');

/** A number or a flag in a URL. Unlike coercion, this does not read an empty value as zero. */
export function fromUrl<Schema extends z.ZodType>(schema: Schema): z.ZodType<z.output<Schema>> {
  return z.preprocess((value) => {
    if (value === 'true' || value === 'false') return value === 'true';
    return typeof value === 'string' && DECIMAL.test(value) ? Number(value) : value;
  }, schema);
}

/** A list that may also be given as its one entry, as a query parameter is unless it is repeated. */
export function repeatable<Entry extends z.ZodType>(entry: Entry, max: number): z.ZodType<z.output<Entry>[]> {
  return z.preprocess((value: unknown): unknown => (Array.isArray(value) ? value : [value]), listOf(entry, max));
}

const LIMIT_RULE = `must be a whole number from 1 to ${Limits.page}`;
export const limit = z.int(LIMIT_RULE).min(1, LIMIT_RULE).max(Limits.page, LIMIT_RULE);
export const cursor = z.string().describe('The `nextCursor` of the page before');
export const nextCursor = z.string().nullable().describe('Null on the last page');

export const pageSize = (usual: number): z.ZodType<number> =>
  fromUrl(limit).default(usual).describe(`How many entries; ${usual} unless given`);

export const pageQuery = z.object({ limit: pageSize(100), cursor: cursor.optional() });

/** The number of a training, a model or an import, in a path. */
export const serial = fromUrl(z.int().min(1)).meta({ example: 1 });

export const storedAttributes = z.record(
  z.string(),
  z.union([z.string(), z.number(), z.boolean(), z.array(z.string())]),
);

export function csvReply(description: string): {
  description: string;
  content: { 'text/csv': { schema: z.ZodUnknown } };
} {
  return { description, content: { 'text/csv': { schema: z.unknown().meta({ type: 'string' }) } } };
}
