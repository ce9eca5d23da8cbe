import type { CountedKind } from '../../domain.js';
import { type OptionName, optionsMarked } from '../options.js';
import { bestSellers } from './best-sellers.js';
import { boughtTogether } from './bought-together.js';
import { buyAgain } from './buy-again.js';
import { cart } from './cart.js';
import { forYou, hybrid } from './for-you.js';
import type { ListKind } from './kind.js';
import { newArrivals } from './new-arrivals.js';
import { recentlyViewed } from './recently-viewed.js';
import { similar } from './similar.js';
import { trending } from './trending.js';

/** Each is a placement's `list`, and joins the tests of what every list promises. */
export const KINDS = {
  'for-you': forYou,
  hybrid,
  similar,
  'bought-together': boughtTogether,
  cart,
  'buy-again': buyAgain,
  'recently-viewed': recentlyViewed,
  trending,
  'best-sellers': bestSellers,
  new: newArrivals,
};

export type ListName = keyof typeof KINDS;

export const LIST_NAMES = Object.keys(KINDS).filter((name): name is ListName => name in KINDS);

export const kindOf = (name: ListName): ListKind => KINDS[name];

/** A shopper's list is a `user` one where it came from a stored history. */
export const countedAs = (name: ListName, isStored: boolean): CountedKind =>
  kindOf(name).countedAs ?? (isStored ? 'user' : 'visit');

/** All the options that a kind of list takes. */
export const optionsOf = (name: ListName): OptionName[] => [...optionsMarked('common'), ...kindOf(name).options];
