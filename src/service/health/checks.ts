/** What may be wrong with a shop, and the remedy, in words for its merchant. */
import { readSymptoms, type Symptoms } from '../../store/statistics/symptoms.js';
import type { Service } from '../service.js';
import { otherSites, sync, webhooks } from './connection.js';
import { CHECK_STATUSES, type Finding } from './finding.js';
import { backup, dailyCaps, keys, schedule } from './server.js';
import { events, lacking, privateAttributes, staples, unknownItems } from './shop-data.js';
import { model, training } from './training.js';

const CHECKS = {
  events: (_, symptoms) => events(symptoms),
  sync,
  webhooks,
  'unknown-items': (_, symptoms) => unknownItems(symptoms),
  pictures: (_, { withoutPicture }) => lacking(withoutPicture, 'a picture', 'They look empty in a row.'),
  urls: (_, { withoutUrl }) => lacking(withoutUrl, 'a URL', 'A row cannot link to them, so they get no clicks.'),
  staples: (service, symptoms) => staples(symptoms, service),
  model: (service, symptoms) => model(symptoms, service),
  training,
  schedule,
  backup,
  'daily-caps': dailyCaps,
  keys,
  'private-attributes': privateAttributes,
  'other-sites': otherSites,
} satisfies Record<string, (service: Service, symptoms: Symptoms) => Finding | Promise<Finding>>;

type CheckName = keyof typeof CHECKS;

export const CHECK_NAMES = Object.keys(CHECKS).filter((name): name is CheckName => name in CHECKS);

/** Every check, the gravest first. */
export async function checkHealth(service: Service): Promise<(Finding & { check: CheckName })[]> {
  const symptoms = await readSymptoms(service.reads);
  const findings = [];
  for (const check of CHECK_NAMES) findings.push({ check, ...(await CHECKS[check](service, symptoms)) });
  return findings.sort((a, b) => CHECK_STATUSES.indexOf(a.status) - CHECK_STATUSES.indexOf(b.status));
}
