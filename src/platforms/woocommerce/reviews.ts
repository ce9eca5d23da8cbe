/** WooCommerce's reviews. They have no webhook and no date of change, so every sync reads them all. */
import { z } from 'zod';
import type { NewReview } from '../../store/activity/reviews.js';
import { addressId, id, maybe, number, prose, time } from '../payload.js';

export const review = z.object({
  id,
  product_id: maybe(id),
  reviewer_email: addressId,
  /** From the plug-in, for a reviewer who was signed in. */
  alsobought_customer: maybe(id),
  /** 0 is none. */
  rating: number,
  review: prose,
  verified: maybe(z.boolean()),
  date_created_gmt: time,
});

export function reviewOf(given: z.infer<typeof review>): NewReview[] {
  const { product_id: itemId, rating, verified } = given;
  if (itemId === null || rating === null || rating < 1 || rating > 5) return [];
  const userId = given.alsobought_customer ?? given.reviewer_email ?? `reviewer:${given.id}`;
  return [{ userId, itemId, rating, verified, text: given.review, timestamp: given.date_created_gmt }];
}
