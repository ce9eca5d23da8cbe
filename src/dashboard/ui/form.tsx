import type { ComponentChildren, TargetedEvent, VNode } from 'preact';
import { useId } from 'preact/hooks';
import { FieldFault, useRefusal } from './refusal.js';

interface FieldProps {
  label: string;
  hint?: string;
  /** Of the field in the request, so that a refusal can stand beside it. */
  path?: string;
  fault?: string;
}

export function Field({ label, hint, path, fault, children }: FieldProps & { children: ComponentChildren }): VNode {
  const refusal = useRefusal(path);
  return (
    <label class="field">
      <span>{label}</span>
      {children}
      <FieldFault text={refusal ?? fault} />
      {hint && <small class="muted">{hint}</small>}
    </label>
  );
}

export function NewPasswordField({ label, name }: { label: string; name: string }): VNode {
  return (
    <Field label={label} hint="At least 10 characters." path={name}>
      <input name={name} type="password" autocomplete="new-password" minLength={10} required />
    </Field>
  );
}

/** A form's fields by name. One that is blank or absent is undefined. */
export interface Entries {
  text: (name: string) => string | undefined;
  number: (name: string) => number | undefined;
}

export function entriesOf(form: HTMLFormElement): Entries {
  const data = new FormData(form);
  const text = (name: string): string | undefined => {
    const value = data.get(name);
    return typeof value === 'string' && value.trim() !== '' ? value : undefined;
  };
  return { text, number: (name) => (text(name) === undefined ? undefined : Number(text(name))) };
}

/** A handler for `onSubmit` that keeps the browser on the page. */
export function submitting(
  handle: (entries: Entries, form: HTMLFormElement) => void,
): (event: TargetedEvent<HTMLFormElement>) => void {
  return (event) => {
    event.preventDefault();
    handle(entriesOf(event.currentTarget), event.currentTarget);
  };
}

interface Controlled<Value> extends FieldProps {
  value: Value;
  onChange: (value: Value) => void;
}

export function Select<Value extends string>(props: Controlled<Value> & { options: [Value, text: string][] }): VNode {
  const { options, value, onChange, ...field } = props;
  return (
    <Field {...field}>
      <select value={value} onChange={(event) => onChange(options[event.currentTarget.selectedIndex][0])}>
        {options.map(([option, text]) => (
          <option value={option}>{text}</option>
        ))}
      </select>
    </Field>
  );
}

/** Blank is undefined. */
export function NumberField(
  props: Controlled<number | undefined> & { min: number; max: number; placeholder?: string },
): VNode {
  const { label, hint, path, value, onChange, ...limits } = props;
  return (
    <Field label={label} hint={hint} path={path}>
      <input
        type="number"
        {...limits}
        value={value ?? ''}
        onInput={({ currentTarget }) => onChange(currentTarget.value === '' ? undefined : currentTarget.valueAsNumber)}
      />
    </Field>
  );
}

/** From 0 to 1. */
export function Slider({ value, onChange, ...field }: Controlled<number>): VNode {
  return (
    <Field {...field}>
      <input
        type="range"
        min={0}
        max={1}
        step={0.05}
        value={value}
        onInput={(event) => onChange(event.currentTarget.valueAsNumber)}
      />
    </Field>
  );
}

export function Tick({ label, value, onChange }: Omit<Controlled<boolean>, 'hint'>): VNode {
  return (
    <label class="tick">
      <input type="checkbox" checked={value} onChange={(event) => onChange(event.currentTarget.checked)} />
      <span>{label}</span>
    </label>
  );
}

/** The name of something new. Saving under one that is `taken` would replace another, and `.` or `..` is no address. */
export function NameField({ value, onChange, taken, ...field }: Controlled<string> & { taken: string[] }): VNode {
  const name = value.trim();
  const fault = taken.includes(name) ? 'This name is taken.' : /^\.{0,2}$/.test(name) ? 'Give it a name.' : '';
  return (
    <Field {...field}>
      <input
        ref={(input) => input?.setCustomValidity(fault)}
        required
        maxLength={200}
        autocomplete="off"
        value={value}
        onInput={(event) => onChange(event.currentTarget.value)}
      />
    </Field>
  );
}

/** Radio buttons, each with a line that explains it. */
export function Options<Value>(
  props: Omit<Controlled<Value>, 'hint'> & { options: [Value, title: string, meaning: string][] },
): VNode {
  const name = useId();
  return (
    <div class="options" role="radiogroup" aria-label={props.label}>
      {props.options.map(([option, title, meaning]) => (
        <label>
          <input
            type="radio"
            name={name}
            checked={option === props.value}
            defaultChecked={option === props.value}
            onChange={() => props.onChange(option)}
          />
          <b>{title}</b>
          <span class="muted">{meaning}</span>
        </label>
      ))}
    </div>
  );
}
