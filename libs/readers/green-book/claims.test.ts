import { describe, expect, it } from 'vitest';
import { greenBookPatent } from '../../../test/support/green-book.ts';
import { st36, valuesAt } from '../../../test/support/st36.ts';

const FIRST = 'CLMS\nSTM  I claim:\nNUM  1.\nPAR  1. A reel';

function claimsOf(number: string, claims: string, count: number) {
  const { xml, reports } = st36(greenBookPatent(number, { claims, count }));
  expect(reports).toEqual([]);
  const numbers = [...xml.matchAll(/<claim [^>]*num="(\d+)"/g)].map(([, num]) => Number(num));
  return valuesAt(xml, 'claim').map((text, i) => `${numbers[i]}: ${text.trim().replace(/\s+/g, ' ')}`);
}

describe('claims without NUM', () => {
  it.each([
    ['added one by one', '. .Iadd. 2. A hub. .Iaddend.\n      .Iadd.\n      3. A rim. .Iaddend.', '2. A hub.'],
    ['added together', '. .Iadd.2. A hub. 3. A rim..Iaddend.', '2. A hub.'],
    ['added after the mark that ends another', '..Iadd.2. A hub..Iaddend..Iadd.3. A rim..Iaddend.', '2. A hub.'],
    ['cancelled', '. .[.2. A hub..]..Iadd. 3. A rim..Iaddend.', '[2. A hub.]'],
    ['with steps', '. .Iadd.2. A\nPA1  hub.\nPA1  3. A rim..Iaddend.', '2. A hub.'],
  ])('are claims of their own when %s', (_, rest, second) =>
    expect(claimsOf('RE099001', FIRST + rest, 2)).toEqual(['1: 1. A reel.', `2: ${second}`, '3: 3. A rim.']),
  );

  it('are found in an ordinary patent that counts them', () =>
    expect(claimsOf('09000001', `${FIRST}. 2. A hub.`, 2)).toEqual(['1: 1. A reel.', '2: 2. A hub.']));

  it('may run on in the statement', () =>
    expect(claimsOf('RE099001', 'CLMS\nSTM  I claim: .[.1. A reel..].\nNUM  2.\nPAR  2. A hub.', 1)).toEqual([
      '1: [1. A reel.]',
      '2: 2. A hub.',
    ]));

  it.each([
    ['09000001', ', made so:\nPA1  1. Cut it.\nPA1  2. Roll it.'],
    ['RE099001', ' as in FIG. 2. It is round.'],
    ['RE099001', ' of .[.1.5.]. .Iadd.2.5 .Iaddend.m and pH 2. It is round.'],
  ])('are not made of other numbers in %s: %s', (number, rest) =>
    expect(claimsOf(number, FIRST + rest, 1)).toHaveLength(1),
  );
});

describe('a reference in a reissue', () => {
  it.each([
    ['claim .[.1.]. .Iadd.2, .Iaddend.which', ['2 2']],
    ['.[.claim 1.]. .Iadd.claim 2.Iaddend.', ['2 claim 2']],
    ['claim 1 .[.or 2.].', ['1 claim 1']],
    ['claim 1 .Iadd.or 2.Iaddend.', ['1 claim 1', '2 2']],
  ])('leads to the claims that are left: %s', (words, links) => {
    const claims = `${FIRST}.\nNUM  2.\nPAR  2. A hub.\nNUM  3.\nPAR  3. As in ${words}.`;
    const { xml } = st36(greenBookPatent('RE099001', { claims, count: 3 }));
    expect([...xml.matchAll(/<claim-ref idref="c-en-0*(\d+)">([^<]*)/g)].map((m) => `${m[1]} ${m[2]}`)).toEqual(links);
  });

  it('is kept in a claim that is cancelled as a whole', () => {
    const { xml } = st36(greenBookPatent('RE099001', { claims: `${FIRST}. .[.2. As in claim 1..].`, count: 1 }));
    expect(valuesAt(xml, 'claim-ref')).toEqual(['claim 1']);
  });
});
