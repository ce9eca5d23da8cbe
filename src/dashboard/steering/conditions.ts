/** The filters that a form can show: conditions that must all hold. Any other is edited as text. */

/** How each is worded, and how it is written from a field's name and a quoted value. */
export const RELATIONS = {
  is: ['is', (field, value) => `${field} = ${value}`],
  isNot: ['is not', (field, value) => `NOT ${field} = ${value}`],
  below: ['is below', (field, value) => `${field} < ${value}`],
  above: ['is above', (field, value) => `${field} > ${value}`],
  same: ['is that of the page’s item', (field) => `${field} = item.${field}`],
  other: ['is not that of the page’s item', (field) => `NOT ${field} = item.${field}`],
  lower: ['is below that of the page’s item', (field) => `${field} < item.${field}`],
  higher: ['is above that of the page’s item', (field) => `${field} > item.${field}`],
} satisfies Record<string, [string, (field: string, value: string) => string]>;

export type Relation = keyof typeof RELATIONS;

export const WITH_VALUE: Relation[] = ['is', 'isNot', 'below', 'above'];
export const ALL_RELATIONS: Relation[] = [...WITH_VALUE, 'same', 'other', 'lower', 'higher'];

export interface Condition {
  field: string;
  relation: Relation;
  value: string;
}

const isPlainName = (name: string): boolean =>
  /^[a-z_]\w*$/i.test(name) && !/^(?:and|or|not|in|true|false)$/i.test(name);

function write({ field, relation, value }: Condition): string {
  const quoted =
    /^\d+(?:\.\d+)?$/.test(value) && String(Number(value)) === value ? value : `"${value.replace(/["\\]/g, '\\$&')}"`;
  return RELATIONS[relation][1](isPlainName(field) ? field : `\`${field}\``, quoted);
}

/** A condition that still lacks its value is left out. */
export function writeConditions(conditions: Condition[]): string | undefined {
  const whole = conditions.filter(({ relation, value }) => value !== '' || !WITH_VALUE.includes(relation));
  return whole.map(write).join(' AND ') || undefined;
}

/** Null unless `writeConditions` gives the very same text back, so that opening a filter never changes it. */
export function readConditions(filter: string | undefined): Condition[] | null {
  const conditions: Condition[] = [];
  for (const text of filter?.split(' AND ') ?? []) {
    const [, name = '', rest = ''] = /^(?:NOT )?(\w+|`[^`]+`) [=<>] (.+)$/.exec(text) ?? [];
    const field = name.replaceAll('`', '');
    const value = rest.startsWith('"')
      ? rest.slice(1, -1).replace(/\\(.)/g, '$1')
      : rest.startsWith('item.')
        ? ''
        : rest;
    const relation = ALL_RELATIONS.find((relation) => writeConditions([{ field, relation, value }]) === text);
    if (!relation) return null;
    conditions.push({ field, relation, value });
  }
  return conditions;
}

/** Every item passes it, so as a rule's condition on the page's item it only asks that there is one. */
export const ANY_ITEM = 'itemId != ""';

/** `price is below 20, and brand is Acme`; or the text itself. */
export function filterInWords(filter: string): string {
  const words = readConditions(filter)?.map(({ field, relation, value }) =>
    `${field} ${RELATIONS[relation][0]} ${value}`.trim(),
  );
  return words?.join(', and ') ?? filter;
}
