/** Whether the model is there, current and sound. */
import { listModels } from '../../store/models/models.js';
import { getTraining, listTrainings } from '../../store/models/trainings.js';
import type { Symptoms } from '../../store/statistics/symptoms.js';
import type { Service } from '../service.js';
import { count, daysSince, type Finding, ok } from './finding.js';

const STALE_DAYS = 7;

export function model(symptoms: Symptoms, { model: served, jobs }: Service): Finding {
  const { hasActivity, lastEventAt, lastReviewAt, awaitsOrders } = symptoms;
  const train = 'Train a model on the Models page.';
  if (served.refusal) {
    const detail = served.refusal.error.message;
    return { status: 'problem', title: 'The active model cannot be served', detail, remedy: train };
  }
  if (served.version === null) {
    return {
      status: 'problem',
      title: 'No model is trained',
      detail: 'Until there is one, every shopper sees the same best sellers.',
      remedy: hasActivity ? train : 'Import your orders or reviews, then train a model on the Models page.',
    };
  }
  if (awaitsOrders) {
    return {
      status: 'warning',
      title: 'The model knows none of your orders',
      detail: 'It was trained on your products alone, and orders or reviews have arrived since.',
      remedy: jobs.nextTimeOf('training') ? `The server will train by itself. To have it now: ${train}` : train,
    };
  }
  const age = daysSince(served.createdAt);
  if (age < STALE_DAYS || Math.max(Number(lastEventAt), Number(lastReviewAt)) <= served.createdAt) {
    return ok('The model is up to date');
  }
  return {
    status: age < 4 * STALE_DAYS ? 'warning' : 'problem',
    title: 'The model is stale',
    detail: `It was trained ${count(age)} days ago, and has learned nothing from what shoppers did since.`,
    remedy: jobs.nextTimeOf('training')
      ? `${train} Its runs show why the schedule made no newer one.`
      : `${train} This server trains on no schedule: choose one on the Settings page, or ask whoever runs it to set \`ALSOBOUGHT_SCHEDULE\`.`,
  };
}

export async function training({ reads, model: served }: Service): Promise<Finding> {
  const last = (await listTrainings(reads, 2)).find(({ status }) => status !== 'running');
  if (last?.code === 'no_data') return ok('There was nothing to train on yet');
  const failed = last?.status === 'failed' || (last?.status === 'rejected' && last.version !== served.version);
  if (failed) {
    return {
      status: 'warning',
      title: last.status === 'failed' ? 'The last training failed' : 'The last model was rejected',
      detail: last.reason ?? undefined,
      remedy: 'Train again on the Models page. If it ends the same way, give this reason to whoever runs the server.',
    };
  }
  const active = (await listModels(reads)).find(({ version }) => version === served.version);
  const warnings = (active && (await getTraining(reads, active.trainingId))?.warnings) ?? [];
  if (warnings.length === 0) return ok('Training gave no warnings');
  return {
    status: 'warning',
    title: 'The model came with warnings',
    detail: warnings.join(' '),
    remedy:
      'Check on the Data page that all your orders and reviews are there, and train again. If lists have become worse, roll back on the Models page.',
  };
}
