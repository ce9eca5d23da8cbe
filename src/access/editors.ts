/** What an editor may do, by `operationId`. A route that is not here is for owners, so a new one starts closed. */

const READS = `
  listPlacements getPlacement listRules getRule listExperiments getExperiment forecastExperiment listFilterFields
  listPageLayouts listItemRules getEmbedding getRevenue getStatistics checkHealth getItemMap listModels listTrainings
  getTraining listTuningGrids listItems getItem listCategories similarItems boughtTogether trending`;

const STEERING = `
  putPlacement deletePlacement putRule deleteRule startExperiment stopExperiment deleteExperiment previewRow tryFilter
  changeItem fillPage recommendForVisit rerank`;

export const EDITOR_OPERATIONS = new Set(`${READS} ${STEERING}`.trim().split(/\s+/));

/** Why an editor may not send this body to one of their routes. */
export function editorFault(operationId: string, body: unknown): string | undefined {
  const given = Object.entries(body ?? {}).flatMap(([name, value]) => (value === null ? [] : name));
  if (given.includes('userId') || given.includes('visitorId')) return 'Only an owner may see what a customer is shown.';
  const changesMore = operationId === 'changeItem' && Object.keys(body ?? {}).some((name) => name !== 'hidden');
  return changesMore ? 'An editor may hide or show a product, and change nothing else of it.' : undefined;
}
