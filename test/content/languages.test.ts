import { existsSync, readFileSync } from 'node:fs';
import { afterAll, expect, it } from 'vitest';
import { Pool } from '../../src/pool/pool.js';
import { fitShop, item } from '../support/fitted-shop.js';

const LANGUAGES = new URL('../../../shared/data/invented/languages/', import.meta.url);

const pool = new Pool(1);
afterAll(() => pool.close());

/** For each title, the place of the most similar one, in a shop that has only these titles. */
async function nearestAmong(titles: string[]): Promise<number[]> {
  const { recommender } = await fitShop(pool, {
    items: titles.map((title, at) => item(at + 1, { title })),
    histories: [],
  });
  return titles.map((_, at) => recommender.list('similar', at + 1, { limit: 1 }).items[0].item - 1);
}

it.each([
  ['a compound and its part', ['Gartenschlauch mit Düse', 'Lampe mit Schirm', 'Teller tief', 'Schlauchwagen fahrbar']],
  ['two inflections', ['Чашка белая', 'Лампа настольная', 'Стол круглый', 'Чашки фарфоровые']],
  ['two inflections in Finnish', ['Kahvikuppi sininen', 'Matto pyöreä', 'Lamppu musta', 'Kahvikupit lahjaksi']],
  ['the two Japanese syllabaries', ['ねこのおもちゃ', '犬用首輪', '木製椅子', 'ネコ用食器']],
])('matches %s', async (_, titles) => {
  expect((await nearestAmong(titles))[0]).toBe(3);
});

it.skipIf(!existsSync(LANGUAGES)).each([
  ['german.csv', 20],
  ['japanese.csv', 25],
])('finds a product of the same kind for most titles of %s', async (file, least) => {
  const lines = readFileSync(new URL(file, LANGUAGES), 'utf8').trim().split('\n').slice(1);
  const kinds = lines.map((line) => line.split(',')[0].replace(/-\d+$/, ''));
  const nearest = await nearestAmong(lines.map((line) => line.slice(line.indexOf(',') + 1)));
  expect(nearest.filter((other, at) => kinds[other] === kinds[at]).length).toBeGreaterThanOrEqual(least);
});
