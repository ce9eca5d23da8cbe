/** Each setting as a field, in the merchant's words. One that is not described here gets a plain field under its label. */
import type { VNode } from 'preact';
import type { Schemas } from '../../../client/index.js';
import { Field, NumberField, Select, Tick } from '../../ui/form.js';

export type Settings = Schemas['Settings'];
/** Null returns a setting to its default. */
export type Changes = Schemas['SettingChangesInput'];

const HINTS: Partial<Record<string, string>> = {
  shopUrl: 'Such as https://shop.example. The server reads your shop there, and takes changes from there alone.',
  privateAttributes:
    'Visitors can never see or filter by these. Put commas between them. A * at either end stands for any text.',
  keepViewsDays: 'Older views are deleted for good. Orders and reviews stay. Leave it empty to keep them all.',
  newItemShare: 'In percent. New products have no sales yet, so this is how they get their chance.',
  inferredConfidence:
    'In percent. A product without a category gets a guessed one, which rules and rows use if the guess is this sure.',
  shopperSecret: 'Your shop signs its customers in with it. If you change it here, change it in the shop too.',
  shopifyStore: 'Such as my-store.myshopify.com.',
  shopifyToken: 'Only for an older app that has no client id.',
};

const CHOICES: Partial<Record<string, [string, string][]>> = {
  schedule: [
    ['0 3 * * *', 'Every night, at 03:00 UTC'],
    ['0 */6 * * *', 'Every six hours'],
    ['0 3 * * 1', 'Every Monday, at 03:00 UTC'],
    ['off', 'Only when I ask'],
  ],
  undescribedItems: [
    ['auto', 'Leave them out, once most products are described'],
    ['hold', 'Always leave them out'],
    ['serve', 'Show them'],
  ],
};

const SHARES = ['newItemShare', 'inferredConfidence'];

interface Props {
  name: string;
  of: Settings;
  changes: Changes;
  onChange: (changes: Changes) => void;
  fault?: string;
}

export function SettingField({ name, of, changes, onChange, fault }: Props): VNode {
  const { value: stored, source, secret } = of.settings[name];
  const label = of.storable.find((each) => each.name === name)?.label ?? name;
  const value = name in changes ? changes[name] : stored;
  const set = (next: Changes[string]): void => {
    const { [name]: _earlier, ...others } = changes;
    const isAsStored = secret ? next === null : next === (Array.isArray(stored) ? stored.join(', ') : stored);
    onChange(isAsStored ? others : { ...others, [name]: next });
  };
  const isFixed = source === 'environment';
  const field = { label, path: name, fault, hint: isFixed ? 'Whoever runs the server has fixed this.' : HINTS[name] };
  const choices = CHOICES[name];

  function control(): VNode {
    if (typeof stored === 'boolean') return <Tick label={label} value={value === true} onChange={set} />;
    if (choices) {
      const own: [string, string][] = choices.some(([choice]) => choice === stored)
        ? []
        : [[String(stored), `As set by hand: ${String(stored)}`]];
      return <Select {...field} options={[...choices, ...own]} value={String(value)} onChange={set} />;
    }
    if (SHARES.includes(name) || name === 'keepViewsDays') {
      const unit = SHARES.includes(name) ? 100 : 1;
      return (
        <NumberField
          {...field}
          min={unit === 1 ? 1 : 0}
          max={unit === 1 ? 36_500 : 100}
          value={typeof value === 'number' ? Math.round(unit * value) : undefined}
          onChange={(typed) => set(typed === undefined ? null : typed / unit)}
        />
      );
    }
    if (Array.isArray(stored)) {
      return (
        <Field {...field}>
          <textarea
            rows={3}
            value={Array.isArray(value) ? value.join(', ') : String(value ?? '')}
            // An empty list is not the default one.
            onInput={({ currentTarget }) =>
              set(currentTarget.value.trim() ? currentTarget.value.replaceAll('\n', ',') : [])
            }
          />
        </Field>
      );
    }
    return (
      <Field {...field}>
        <input
          {...(secret ? { type: 'password', autocomplete: 'new-password' } : { type: 'text', autocomplete: 'off' })}
          placeholder={secret && source !== 'default' ? 'It is set. Type to replace it' : undefined}
          value={String(value ?? '')}
          onInput={({ currentTarget }) => set(currentTarget.value.trim() === '' ? null : currentTarget.value)}
        />
      </Field>
    );
  }

  return <fieldset disabled={isFixed}>{control()}</fieldset>;
}
