import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { visibleText, words } from '../../src/content/words.js';

const shown = (html: string): string => visibleText(html).replace(/\s+/g, ' ').trim();

describe('visibleText', () => {
  it.each([
    ['<p class="a">Red</p><p>shoes</p>', 'Red shoes'],
    ['a<br/>b<!-- hidden > still -->c', 'a b c'],
    ['<style>p { color: red }</style>Hat<SCRIPT>if (a < b) go()</script >', 'Hat'],
    ['Cr&egrave;me &amp; caf&#233;', 'Crème & café'],
    ['ages <3 and size < 5 > 2', 'ages <3 and size < 5 > 2'],
    ['cut off <a href="http://shop', 'cut off'],
  ])('shows %s as a browser would', (html, text) => {
    expect(shown(html)).toBe(text);
  });

  it('gets through a megabyte of tags that never close', () => {
    expect(shown(`start ${'<a <!-- <script '.repeat(70_000)}`)).toBe('start');
  });
});

describe('words', () => {
  it.each([
    ['Crème Brûlée', 'creme brulee'],
    ['ＵＳＢ Straße', 'usb strasse'],
    ['L’Oréal™ Lipsticks', "l'oreal lipstick"],
    ['ΚΑΦΈΣ Ёлка', 'καφες елка'],
    ['كِتَاب', 'كتاب'],
  ])('reads %s as it reads %s', (one, other) => {
    expect(words(one, 9)).toEqual(words(other, 9));
    expect(words(one, 9)).toHaveLength(other.split(' ').length);
  });

  it('cuts scripts without spaces into overlapping runs', () => {
    expect(words('iPhone手机壳', 9)).toEqual(['iphone', '手', '手机', '机', '机壳', '壳']);
    expect(words('カメラ', 9)).toEqual(['カメ', 'メラ']);
    expect(words('운동화', 9)).toEqual(['운동', '동화']);
    expect(words('กาแฟ', 9)).toEqual(['กาแ', 'าแฟ']);
  });

  it('keeps the vowel signs of Indic scripts inside their words', () => {
    expect(words('हिंदी किताब', 9)).toEqual(['हिंदी', 'किताब']);
  });

  it('gives no empty word and keeps to the limit, whatever the text', () => {
    const property = fc.property(fc.string({ unit: 'binary', maxLength: 60 }), (text) => {
      const found = words(visibleText(text), 5);
      return found.length <= 5 && !found.includes('');
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });
});
