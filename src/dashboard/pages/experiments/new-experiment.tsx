import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { unwrap, type Schemas } from '../../../client/index.js';
import { linkTo } from '../../route.js';
import { api } from '../../session.js';
import { placementOptions, type Placement } from '../../steering/definitions.js';
import { Editor } from '../../steering/editor.js';
import { PlacementFields } from '../../steering/placement-fields.js';
import { Preview } from '../../steering/preview.js';
import { NameField, Options, Select } from '../../ui/form.js';
import { Empty, Notice } from '../../ui/states.js';
import { type Goal, GoalField } from './goals.js';
import { overridesOf } from './variants.js';

type Question = 'pays' | 'change';

const QUESTIONS: [Question, string, string][] = [
  ['pays', 'Does this row pay?', 'Some shoppers get no row at all.'],
  ['change', 'Would a change earn more?', 'Some shoppers get another version of it.'],
];

const SHARES: [string, string][] = [
  ['50', 'Half of them: the quickest answer'],
  ['20', 'One in five'],
  ['10', 'One in ten'],
];

function Form({ free, taken }: { free: Placement[]; taken: string[] }): VNode {
  const [name, setName] = useState('');
  const [base, setBase] = useState(free.find((one) => one.name === 'similar') ?? free[0]);
  const [changed, setChanged] = useState(base);
  const [question, setQuestion] = useState<Question>('pays');
  const [share, setShare] = useState('50');
  const [goal, setGoal] = useState<Goal>('revenue');

  // Both arms of a change get the row, also where the placement is switched off.
  const shown = overridesOf(base, { ...base, show: true });
  const tried = { ...(question === 'change' ? changed : base), show: true };
  const overrides = overridesOf(base, tried);
  const [few, rest] = [Number(share), 100 - Number(share)];
  const variants: Schemas['NewExperimentInput']['variants'] =
    question === 'pays'
      ? [
          { name: 'Without the row', weight: few, show: false },
          { name: 'With the row', weight: rest, ...overrides },
        ]
      : [
          { name: 'As it was', weight: rest, ...shown },
          { name: 'Changed', weight: few, ...overrides },
        ];
  const choose = (chosen: string): void => {
    const placement = free.find((one) => one.name === chosen) ?? base;
    setBase(placement);
    setChanged(placement);
  };

  return (
    <Editor
      what="experiment"
      verb="Start"
      lack={
        question === 'change' && Object.keys(overrides).length === Object.keys(shown).length
          ? 'Change something first.'
          : undefined
      }
      draft={[name, variants, goal]}
      save={() =>
        unwrap(
          api().POST('/v1/admin/experiments', { body: { name: name.trim(), placement: base.name, goal, variants } }),
        )
      }
      preview={<Preview placement={tried} />}
    >
      <NameField label="Name" hint="For you alone." taken={taken} value={name} onChange={setName} />
      <Select label="Placement" options={placementOptions(free)} value={base.name} onChange={choose} />
      {base.show === false && (
        <Notice tone="warning">This row is switched off. The experiment shows it to its shoppers all the same.</Notice>
      )}
      <Options label="Question" options={QUESTIONS} value={question} onChange={setQuestion} />
      <Select
        label={question === 'pays' ? 'Shoppers who get no row' : 'Shoppers who get the change'}
        hint="They are chosen by chance, and each keeps what they got."
        options={SHARES}
        value={share}
        onChange={setShare}
      />
      {question === 'change' && (
        <div class="stack part">
          <h3>The other version</h3>
          <PlacementFields key={base.name} value={changed} onChange={setChanged} />
        </div>
      )}
      <GoalField value={goal} share={few / 100} onChange={setGoal} />
    </Editor>
  );
}

export function NewExperiment({
  placements,
  experiments,
}: {
  placements: Placement[];
  experiments: Schemas['Experiment'][];
}): VNode {
  const free = placements.filter(
    ({ name }) => !experiments.some(({ placement, status }) => placement === name && status === 'running'),
  );
  if (free.length > 0) return <Form free={free} taken={experiments.map(({ name }) => name)} />;
  return (
    <Empty icon="experiments" title="No placement is free">
      Each can have one experiment at a time. <a href={linkTo('experiments')}>Stop one</a> first.
    </Empty>
  );
}
