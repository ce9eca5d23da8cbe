import { z } from 'zod';
import { effectsSchema } from '../../store/imports/foresee.js';
import { fileReport, uploadSchema } from '../../store/imports/upload-records.js';
import { answer } from '../upload.js';

const question = z
  .object({
    text: z.string(),
    answers: z.array(
      z.object({ label: z.string(), options: z.object(answer.shape).describe('The parameters that give this answer') }),
    ),
  })
  .meta({ id: 'ImportQuestion' });

const looked = z.object({
  file: z.string(),
  headers: z
    .array(z.object({ name: z.string(), field: z.string().nullable(), examples: z.array(z.string()) }))
    .describe('Each column, with the field that it is read as and its first values'),
  questions: z.array(question),
  problem: z.object({ code: z.string(), reason: z.string() }).nullable().describe('Why it cannot be imported as it is'),
});

export const importPreview = z
  .object({
    files: z.array(
      z
        .object({
          ...fileReport.shape,
          ...looked.shape,
          firstRows: z.array(z.record(z.string(), z.unknown())).describe('As they would be stored'),
          isPartial: z.boolean().describe('Only its start was read, and the counts are of that'),
          effects: effectsSchema.nullable(),
        })
        .meta({ id: 'PreviewedFile' }),
    ),
    unreadable: z.array(looked.meta({ id: 'UnreadableFile' })).describe('The files that were not recognised'),
    questions: z.array(z.object({ file: z.string(), ...question.shape })).describe('Those of all the files'),
    skipped: uploadSchema.shape.skipped,
    retired: z
      .int()
      .optional()
      .describe('With `replace`, the items that would become unavailable. Absent where only a part was read'),
  })
  .meta({ id: 'ImportPreview', description: 'With `preview=true`. Nothing was stored' });
