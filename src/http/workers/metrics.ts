/** A scrape reaches one worker, which asks the primary process to add up the metrics of all. */
import cluster from 'node:cluster';
import { on } from 'node:events';
import { AggregatorRegistry, type Registry } from 'prom-client';
import { z } from 'zod';

const QUESTION = 'alsobought:metrics';
const ANSWER_WITHIN_MS = 6000;
const answer = z.tuple([z.object({ type: z.literal(QUESTION), text: z.string().nullable() })]).rest(z.unknown());

export function addUpMetricsForWorkers(): void {
  const aggregator = new AggregatorRegistry();
  cluster.on('message', (worker, message) => {
    if (message !== QUESTION) return;
    void aggregator
      .clusterMetrics()
      .catch(() => null)
      .then((text) => worker.send({ type: QUESTION, text }, () => undefined));
  });
}

async function askPrimary(): Promise<string> {
  const messages = on(process, 'message', { signal: AbortSignal.timeout(ANSWER_WITHIN_MS) });
  cluster.worker?.send(QUESTION);
  for await (const message of messages) {
    const text = answer.safeParse(message).data?.[0].text;
    if (text === null) break;
    if (text !== undefined) return text;
  }
  throw new Error('A worker did not report its metrics.');
}

export function metricsOfAllWorkers(registry: Registry): () => Promise<string> {
  if (!cluster.isWorker) return () => registry.metrics();
  AggregatorRegistry.setRegistries(registry);
  // In a worker, making one is how prom-client is told to answer the primary.
  new AggregatorRegistry();
  return askPrimary;
}
