import { z } from 'zod';
import { GOALS } from '../../domain.js';
import { Limits } from '../limits.js';
import { fromUrl, listOf } from './fields.js';
import { definitionName, placementFields } from './merchandising.js';

const overrides = {
  ...z.object(placementFields).partial().shape,
  reset: listOf(z.object(placementFields).omit({ list: true }).keyof(), Limits.names)
    .optional()
    .describe("The placement's fields that go back to their defaults"),
};
const goal = z
  .enum(GOALS)
  .describe('`revenue` for each shopper, the share of them with `orders`, or the share with `carts`');
const weight = z.number().min(1e-6).max(1e6);

export const newExperiment = z
  .strictObject({
    name: definitionName,
    placement: definitionName,
    goal: goal.optional(),
    variants: listOf(
      z
        .strictObject({
          name: definitionName,
          weight: weight.optional().describe('Its share of the shoppers, against the others; 1 unless given'),
          ...overrides,
        })
        .meta({ id: 'NewVariant', description: 'Its other fields override those of the placement' }),
      Limits.variants,
    )
      .min(2, 'must hold a control and at least one other')
      .describe('The first is the control'),
  })
  .superRefine(({ variants }, context) => {
    variants.forEach(({ name }, at) => {
      if (variants.findIndex((other) => other.name === name) === at) return;
      context.addIssue({ code: 'custom', path: ['variants', at, 'name'], message: 'is the name of another variant' });
    });
  })
  .meta({
    id: 'NewExperiment',
    example: {
      name: 'is-trending-worth-it',
      placement: 'trending',
      variants: [{ name: 'no-row', show: false }, { name: 'row' }],
    },
  });

export const stopRequest = z
  .strictObject({ adopt: definitionName.nullish().describe('The variant whose fields the placement takes on') })
  .meta({ id: 'StopExperiment', example: { adopt: 'row' } });

const variant = z.object({ name: z.string(), weight, ...overrides });

const experiment = z.object({
  name: z.string(),
  placement: z.string(),
  goal,
  status: z.enum(['running', 'stopped']),
  startedAt: z.iso.datetime(),
  stoppedAt: z.iso.datetime().nullable(),
  adopted: z.string().nullable(),
  generated: z.boolean().describe('The demo made up its shoppers'),
  variants: z.array(variant.meta({ id: 'Variant' })),
});

export const experimentList = z
  .object({ experiments: z.array(experiment.meta({ id: 'Experiment' })) })
  .meta({ id: 'ExperimentList', description: 'Newest first, without their results' });

const lift = z
  .object({ estimate: z.number(), low: z.number(), high: z.number() })
  .meta({ id: 'Lift', description: 'Against the control; 0.1 is a tenth more' });

export const experimentResult = experiment
  .extend({
    winner: z.string().nullable(),
    splitMismatch: z.boolean().describe('The shoppers are not split as the weights say. No winner is then named'),
    shoppersNeeded: z
      .int()
      .nullable()
      .describe('How many more a verdict is likely to need. Null once there is one, and before the first sale'),
    mixedShoppers: z.int().describe('How many saw more than one variant, as on two devices'),
    currency: z.string().nullable().describe('Of `revenue`: that of most orders'),
    cap: z.number().nullable().describe('The most that one shopper counts for in a lift'),
    warnings: z.array(z.string()).describe('For people'),
    variants: z.array(
      variant
        .extend({
          shoppers: z.int(),
          buyers: z.int().describe('The shoppers who ordered'),
          carts: z.int().describe('The shoppers who put something in the cart'),
          orders: z.int(),
          revenue: z.number().describe('All that they bought after they first saw the placement'),
          lift: lift.nullable().describe('Of the goal. Null for the control, and before anyone has reached it'),
          lifts: z.object({ revenue: lift.nullable(), orders: lift.nullable(), carts: lift.nullable() }),
        })
        .meta({ id: 'VariantResult' }),
    ),
  })
  .meta({ id: 'ExperimentResult', description: 'The experiment, with what it shows so far' });

export const forecastQuery = z.object({
  share: fromUrl(z.number().min(0.01).max(0.99))
    .default(0.5)
    .describe('The part of the shoppers who get one of the two variants'),
});

export const forecast = z
  .object({
    shoppersPerWeek: z.number().describe('Different visitors and users whose browsing has arrived, in the last weeks'),
    estimates: z.array(
      z.object({
        goal,
        lift: z.number().describe('The true difference; 0.1 is a tenth more'),
        shoppers: z.int().nullable().describe('Null where too few have reached the goal to tell'),
        weeks: z.int().nullable().describe('If every shopper sees the row'),
      }),
    ),
  })
  .meta({ id: 'ExperimentForecast', description: 'When about half of all such experiments have their verdict' });
