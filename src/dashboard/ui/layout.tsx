import type { ComponentChildren, VNode } from 'preact';
import { useId } from 'preact/hooks';

interface Titled {
  title: string;
  note?: ComponentChildren;
  actions?: ComponentChildren;
  children?: ComponentChildren;
}

function Heading({ note, actions, children }: Omit<Titled, 'title'>): VNode {
  return (
    <div class="heading">
      <div>
        {children}
        {note && <p class="muted">{note}</p>}
      </div>
      {actions && <div class="row">{actions}</div>}
    </div>
  );
}

export function Page({ title, children, ...rest }: Titled): VNode {
  return (
    <div class="stack">
      <Heading {...rest}>
        <h1>{title}</h1>
      </Heading>
      {children}
    </div>
  );
}

export function Card({ title, children, ...rest }: Titled): VNode {
  const id = useId();
  return (
    <section class="card" aria-labelledby={id}>
      <Heading {...rest}>
        <h2 id={id}>{title}</h2>
      </Heading>
      {children}
    </section>
  );
}

export type Fact = [name: string, value: ComponentChildren, note?: ComponentChildren];

/** Named figures: as large `tiles`, or as a plain row of `facts` inside a card. */
export function Facts({ look = 'facts', of }: { look?: 'tiles' | 'facts'; of: Fact[] }): VNode {
  return (
    <dl class={look}>
      {of.map(([name, value, note]) => (
        <div>
          <dt>{name}</dt>
          <dd>{value}</dd>
          {note && <dd class="note">{note}</dd>}
        </div>
      ))}
    </dl>
  );
}

interface Choice<Value> {
  label: string;
  options: [value: Value, text: string][];
  value: Value;
  onChange: (value: Value) => void;
}

export function Segments<Value>({ label, options, value, onChange }: Choice<Value>): VNode {
  return (
    <div class="segments" role="group" aria-label={label}>
      {options.map(([option, text]) => (
        <button type="button" aria-pressed={option === value} onClick={() => onChange(option)}>
          {text}
        </button>
      ))}
    </div>
  );
}
