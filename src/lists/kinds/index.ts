import { bestSellers } from './best-sellers.js';
import { boughtTogether } from './bought-together.js';
import { buyAgain } from './buy-again.js';
import { cart } from './cart.js';
import { forYou } from './for-you.js';
import type { ListKind } from './kind.js';
import { newArrivals } from './new-arrivals.js';
import { recentlyViewed } from './recently-viewed.js';
import { similar } from './similar.js';
import { trending } from './trending.js';

const ALL = {
  'for-you': forYou,
  similar,
  'bought-together': boughtTogether,
  trending,
  cart,
  'buy-again': buyAgain,
  'recently-viewed': recentlyViewed,
  'best-sellers': bestSellers,
  new: newArrivals,
};

/** By kind of list: what it is about. */
export type Subjects = { [Name in keyof typeof ALL]: Parameters<(typeof ALL)[Name]>[1] };

export const KINDS: { [Name in keyof Subjects]: ListKind<Subjects[Name]> } = ALL;
