// Whatever the input, the XML is valid and has all its words. SGML_FUZZ_ROUNDS=200 makes this a fuzzer.

import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { UNSTATED } from '../../libs/model/document/stated.ts';
import { BIBLIO_FORMS } from '../../libs/model/result/options.ts';
import { facsimileToSt36 } from '../../libs/writers/st36/facsimile.ts';
import { lacks } from '../support/needs.ts';
import { scratchFolders } from '../support/scratch.ts';
import { sgmlSoup } from '../support/sgml-soup.ts';
import { dtdFaults, st36 } from '../support/st36.ts';

const folder = scratchFolders();
const seeds = Array.from({ length: Number(process.env.SGML_FUZZ_ROUNDS ?? 1) }, (_, round) => round + 1);
const images = [
  { type: 'EMI', id: '00010001', extension: 'tif', frame: null },
  { type: 'RTI', id: '00000002', extension: 'cgm', frame: null },
];

describe.skipIf(lacks('shared', 'xmllint'))('any input', () => {
  it.each(seeds)('gives valid XML that loses no word (seed %i)', (seed) => {
    const documents = fc.sample(fc.noBias(sgmlSoup), { seed, numRuns: 200 }).flatMap(({ sgml, words }, i) => {
      const whole = BIBLIO_FORMS.map((biblio) => st36(sgml, { biblio, images: images.slice(i % 3) }));
      for (const { xml, imageFiles } of whole) {
        expect(
          [...words, ...imageFiles].filter((word) => !xml.includes(word)),
          `seed ${seed}, document ${i}`,
        ).toEqual([]);
      }
      const cut = (i * 7919) % sgml.length;
      return [...whole, st36(sgml.slice(0, cut) + sgml.slice(cut + (i % 50)))].map(({ xml }) => xml);
    });
    expect(dtdFaults([...new Set(documents)], folder())).toBe('');
  });

  it('stays within the depth that xmllint reads, however deep the source', () => {
    const nests = ['<UL><LI>', '<UL><DL><DT><SB>', '<B><DL><DD><EMI TI=CF>', '<LI><OL><B110><U>'];
    const documents = ['SDODE', 'SDOCL'].flatMap((part) =>
      nests.map((nest) => st36(`<${part}>${`${nest}x`.repeat(500)}`).xml),
    );
    expect(dtdFaults(documents, folder())).toBe('');
  });

  it('gives a valid facsimile, with pages or without, whatever the prefix says', () => {
    const identities = [
      { office: 'EP', number: '9000001', kind: 'A1' },
      { office: '', number: '1\0<"&', kind: '\ud800' },
    ];
    const documents = identities.flatMap((identity) =>
      BIBLIO_FORMS.flatMap((biblio) =>
        [[], [{ file: 'page0001.tif', frame: null }]].map((pages) =>
          facsimileToSt36({
            identity,
            stated: { ...UNSTATED, status: '\0', correction: '\x01<' },
            pages,
            biblio,
          }).toString(),
        ),
      ),
    );
    expect(dtdFaults(documents, folder())).toBe('');
  });
});
