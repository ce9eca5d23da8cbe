/** The lists that a server would give for a fold's cases. A run's scores, and so the gate, come from these. */
import { Catalogue, type CatalogueFacts } from '../../catalogue/catalogue.js';
import type { RankedItems } from '../../domain.js';
import { fillRows } from '../../lists/fill-rows.js';
import type { ListName } from '../../lists/kinds/index.js';
import { Recommender } from '../../lists/recommender.js';
import type { Model } from '../../model/model.js';
import { defineTask } from '../../pool/pool.js';
import { toShared } from '../../pool/shared.js';
import type { Case, Fold } from '../../ranker/cases.js';
import { inCalls, type Learning } from '../../ranker/learner.js';
import type { Mlp } from '../../ranker/network/mlp.js';
import { similarListsOf } from '../../ranker/similar/lists.js';
import { asSimilarity } from '../../ranker/similar/similarity.js';
import { K } from '../../ranker/task-scores.js';
import { TASKS } from '../../ranker/tasks/index.js';
import type { TaskName } from '../../ranker/tasks/task.js';
import { emptyLists } from '../../signals/item-lists.js';
import { historyIn } from '../../signals/log.js';
import { latestOf } from '../../signals/time-quantiles.js';
import { catalogueOf } from './catalogue.js';
import type { Run } from './types.js';

interface ListJob {
  task: TaskName;
  list: ListName;
  /** Without a ranker. Its keys are its rows. */
  model: Model;
  /** `id` tells one run's from the next. */
  catalogue: { id: string; facts: CatalogueFacts };
  entries: Fold['entries'];
  cases: Case[];
  networks: (Mlp | null)[];
}

let opened: { id: string; catalogue: Catalogue } | undefined;

function withNetwork({ model, task, cases }: ListJob, network: Mlp | null): Model {
  if (!network) return model;
  if (task === 'general') return { ...model, ranker: network };
  if (task !== 'similar') return { ...model, taskRankers: { [task]: network } };
  const similarity = asSimilarity(network);
  const subjects = cases.flatMap(({ basket }) => basket?.items ?? []);
  return { ...model, similarity, similar: similarListsOf(model.signals, similarity, subjects) };
}

/** By network and then by case. */
export function servedLists(job: ListJob): Int32Array[][] {
  const { id, facts } = job.catalogue;
  if (opened?.id !== id) opened = { id, catalogue: Catalogue.fromFacts(facts) };
  const { catalogue } = opened;
  const { excluded } = TASKS[job.task];
  const options = { repeat: excluded === 'disliked', explain: false, predict: false };
  const cut = latestOf(job.model.signals);
  return job.networks.map((network) => {
    const recommender = new Recommender(withNetwork(job, network), catalogue);
    return job.cases.map(({ start, end, basket }) => {
      const history = historyIn(job.entries, start, end);
      const [{ items }] = fillRows({ recommender }, [{ list: job.list, limit: K }], {
        time: basket?.time ?? cut,
        history,
        ...(job.list === 'cart' ? { cart: basket?.items } : { item: basket?.items[0] }),
        excluded: excluded === 'history' ? history.map(({ item }) => item) : [],
        options,
      });
      return Int32Array.from(items, ({ item }) => item);
    });
  });
}

const listTask = defineTask(import.meta.url, servedLists);

/** Gives the function that serves a task's own kind of list or, given some best sellers, those. */
export function listServer({ pool, text, settings, snapshot }: Run): (bestSellers?: RankedItems) => Learning['serve'] {
  const itemKeys = toShared(snapshot.itemKeys.map((_, row) => row));
  const blank = { title: null, brand: null, categories: [], description: null };
  const { facts } = catalogueOf({ itemKeys, texts: snapshot.texts.map(() => blank) });
  const catalogue = { id: crypto.randomUUID(), facts };
  const { vocabulary, textIndex } = text;
  const parts = { itemKeys, interest: settings.interest, vocabulary, textIndex, similar: emptyLists(itemKeys.length) };
  return (given) => async (task, fold, cases, networks) => {
    const signals = await fold.signals();
    const bestSellers = given ?? { items: signals.trending, scores: new Float32Array(signals.trending.length) };
    const model = { ...parts, signals, bestSellers, ranker: null, index: null, ratings: null };
    const list = given ? 'best-sellers' : task.kind;
    const job = { task: task.name, list, model, catalogue, entries: fold.entries, networks } as const;
    const size = Math.ceil(cases.length / pool.threads);
    const lists = await Promise.all(inCalls(cases, size).map((some) => pool.run(listTask, { ...job, cases: some })));
    return networks.map((_, network) => lists.flatMap((part) => part[network]));
  };
}
