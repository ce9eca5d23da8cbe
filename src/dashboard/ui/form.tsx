import type { ComponentChildren, TargetedEvent, VNode } from 'preact';

export function Field(props: { label: string; hint?: string; children: ComponentChildren }): VNode {
  return (
    <label class="field">
      <span>{props.label}</span>
      {props.children}
      {props.hint && <small class="muted">{props.hint}</small>}
    </label>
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
