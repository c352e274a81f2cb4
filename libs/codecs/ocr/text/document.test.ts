import { describe, expect, it } from 'vitest';
import { type Block, GUTTER, LEFT_COLUMN, RIGHT_COLUMN, typeset, wrap } from '../../../../test/support/typeset.ts';
import type { Section } from '../../../model/document/frame.ts';
import { textOfPages } from './document.ts';

const prose = (subject: string) =>
  `The ${subject} is made from a sheet of steel which has been folded twice along its length, and then joined to the body by means of three rivets, so that water cannot reach the hand of the person who is pouring from the kettle.`;
const [HANDLE, SPOUT, LID, BASE] = ['handle', 'spout', 'cover', 'bottom'].map(prose);

const column = (...lines: (string | string[])[]): Block[] => [{ left: LEFT_COLUMN, row: 4, lines: lines.flat() }];
const read = (pages: (Block[] | null)[], flags: Section[][] = [], skew = 0) =>
  textOfPages(
    pages.map((blocks, index) => ({ recognised: blocks && typeset(blocks, skew), sections: flags[index] ?? [] })),
    ['en', 'de'],
  );
const descriptionOf = (text: ReturnType<typeof read>) => text.description?.paragraphs.map((each) => each.text);
const claimsIn = (...lines: (string | string[])[]) =>
  read([column(wrap(HANDLE), '', 'What is claimed is:', ...lines)]).claimSets[0].claims;
const claim = (number: number | string) =>
  wrap(`${number}. A kettle as in claim 1, with a whistle in the spout of its body.`);

describe('the layout', () => {
  it.each([0, 0.012, -0.012])('reads two columns in order, without line numbers or a head, at a skew of %d', (skew) => {
    const left = [HANDLE, SPOUT, LID].flatMap((each) => wrap(each));
    const page = [
      { left: 1000, row: 0, lines: ['EP 9 000 001 A1'] },
      { left: LEFT_COLUMN, row: 4, lines: left.slice(0, -2) },
      { left: RIGHT_COLUMN, row: 4, lines: [...left.slice(-2), ...wrap(BASE), ...wrap(HANDLE)] },
      ...['5', '10', '1S'].map((text, index) => ({
        left: GUTTER + (index ? 0 : 8),
        row: 8 + 5 * index,
        lines: [text],
      })),
      { left: 1200, row: 66, lines: ['- 2 -'] },
    ];
    expect(descriptionOf(read([page], [], skew))).toEqual([HANDLE, SPOUT, LID, BASE, HANDLE]);
  });

  it('keeps a column of round numbers in a table', () => {
    const table = [
      'Water boils after',
      '10    minutes with steel',
      '15    minutes with copper',
      '20    minutes with glass',
    ];
    expect(descriptionOf(read([column(wrap(HANDLE), '', table)]))?.[1]).toBe(table.join(' ').replace(/ +/g, ' '));
  });

  it('leaves out a head with words in it that is on page after page', () => {
    const pages = [HANDLE, SPOUT, LID].map((text, index) => [
      { left: LEFT_COLUMN, row: 0, lines: [`Lake Kettle Company, page ${index + 1}`] },
      ...column(wrap(text)),
    ]);
    expect(descriptionOf(read(pages))).toEqual([HANDLE, SPOUT, LID]);
  });

  it('takes no prose from a flow chart', () => {
    const chart = column('Fill with water', '', '', 'Switch on', '', '', 'Wait for whistle', '', '', 'FIG. 2');
    const text = read([column(wrap(HANDLE)), chart]);
    expect([descriptionOf(text), text.other, text.confidences]).toEqual([[HANDLE], [], [95, null]]);
  });

  it('rates a page that is illegible, and takes no text from it', () => {
    const page = typeset(column(wrap(HANDLE), wrap(SPOUT), wrap(LID)));
    const recognised = { ...page, words: page.words.map((word) => ({ ...word, confidence: 30 })) };
    const { description, confidences } = textOfPages([{ recognised, sections: ['description'] }], ['en']);
    expect([description, confidences]).toEqual([null, [30]]);
  });

  it('rejoins a split word, but keeps a hyphen that the document has elsewhere', () => {
    const lines = [
      '   A water-tight cover sits on the kettle, whose han-',
      'dle is joined to the body by means of a water-',
      'tight seam, as in the Kessel-',
      'und Topfbau.',
    ];
    expect(descriptionOf(read([column(wrap(HANDLE), lines)]))?.[1]).toBe(
      'A water-tight cover sits on the kettle, whose handle is joined to the body by means of a water-tight seam, as in the Kessel- und Topfbau.',
    );
  });

  it('runs no sentence on across a page that could not be read', () => {
    const [first, last] = [wrap(HANDLE).slice(0, 4), wrap(SPOUT).slice(1)];
    expect(descriptionOf(read([column(first), null, column(last)]))).toEqual([first.join(' ').trim(), last.join(' ')]);
  });
});

describe('the sections', () => {
  const front = column(
    '(19) Patent Office',
    '(21) Application number 95000001',
    '(54) Kettle with a handle',
    '',
    wrap(`(57) ${LID}`, ''),
  );

  it('are found by their headings, each set of claims in its language', () => {
    const german = [
      '1. Kessel mit einem Griff, der aus Stahl ist und die',
      'Hand von der Seite mit einem Schild deckt.',
    ];
    const text = read([
      front,
      column(
        'Description',
        '',
        wrap(`[0001] ${HANDLE}`, ''),
        '',
        'Claims',
        '',
        claim(1),
        '',
        'Patentansprüche',
        '',
        german,
      ),
    ]);
    expect(text.abstracts).toMatchObject([{ language: 'en', paragraphs: [{ text: LID, page: 0 }] }]);
    expect(text.description?.paragraphs.at(-1)).toEqual({ number: '0001', text: HANDLE, page: 1, isHeading: false });
    expect(text.claimSets.map(({ language, claims }) => [language, claims.length])).toEqual([
      ['en', 1],
      ['de', 1],
    ]);
    expect(text.other.map((each) => each.text).join(' ')).toContain('Kettle with a handle');
  });

  it('follow the flags of the prefixes where there are any', () => {
    const flags: Section[][] = [['description'], ['drawings'], ['claims'], ['search-report']];
    const text = read(
      [HANDLE, SPOUT, LID, BASE].map((each) => column(wrap(each))),
      flags,
    );
    expect(descriptionOf(text)).toEqual([HANDLE]);
    expect(text.claimSets[0].claims).toEqual([{ number: null, parts: [LID], page: 2 }]);
    expect(text.other.map((each) => each.text)).toEqual([BASE]);
  });

  it('do not take numbered steps for claims, but do take claims that have no heading', () => {
    const steps = ['1. Fill the kettle with cold water from the tap.', '2. Put the kettle on the stove and then wait.'];
    expect(read([column(wrap(HANDLE), steps)]).claimSets).toEqual([]);
    const text = read([column(wrap(HANDLE), steps, claim(1), claim(2))]);
    expect(text.claimSets[0].claims.map(({ parts }) => parts[0].slice(0, 11))).toEqual(['1. A kettle', '2. A kettle']);
  });
});

describe('the claims', () => {
  const numbers = (claims: ReturnType<typeof claimsIn>) =>
    claims.map(({ number, through }) => [number, through].filter(Boolean).join('-'));

  it('take a misread number from its neighbours', () => {
    expect(numbers(claimsIn(claim(1), claim('Z'), claim(3), claim(9), claim(5)))).toEqual(['1', '2', '3', '4', '5']);
  });

  it('stay one block where a start was not found', () => {
    expect(numbers(claimsIn(claim(1), claim(2), wrap('A kettle with a lid.'), claim(4)))).toEqual(['1', '2-3', '4']);
  });

  it('are not cut at a list within a claim, and end before the references', () => {
    const claims = claimsIn(
      claim(1),
      claim(2),
      '3. A method of boiling water, with the steps:',
      '1. Filling the kettle;',
      '2. Heating it.',
      claim(4),
      '',
      'References Cited',
      '900,001 Lake',
    );
    expect(numbers(claims)).toEqual(['1', '2', '3', '4']);
    expect(claims[3].parts).toEqual([claim(4).join(' ').trim()]);
  });
});
