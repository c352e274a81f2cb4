// The export of real files, against what xmllint counts in those files themselves.
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { publicationsIn } from '../../libs/collection/export/documents.ts';
import { type Publication, publicationSchema } from '../../libs/model/publication/schema.ts';
import { converted } from '../support/in-memory.ts';
import { lacks, shared } from '../support/needs.ts';
import { filesInMemory } from '../support/shelf.ts';

/** For each folder: where its claims, inventors, citations and priorities are. */
const COUNTED = {
  'epo-xml': ['/*/claims[@lang=/*/@lang][1]/claim', '//B721', '//B561|//B562', '//B310'],
  'uspto-st36': [
    '//claim',
    '//inventor|//parties//applicant[@app-type="applicant-inventor"]',
    '//citation|//us-citation',
    '//priority-claim',
  ],
  uspto: ['//CLM', '//B721', '//B561|//B562', '//B310'],
  'uspto-applications': ['//claim', '//first-named-inventor|//inventor', '//citation', '//foreign-priority-data'],
};

function countedByXmllint(path: string, places: string[]) {
  const xpath = `concat(${places.map((place) => `count(${place})`).join(', " ", ')})`;
  // Some files have a bare ampersand, and entities that only their DTDs define.
  const { stdout } = spawnSync('xmllint', ['--nonet', '--recover', '--xpath', xpath, path], { encoding: 'utf8' });
  return stdout.trim().split(' ').map(Number);
}

const countsOf = ({ claims, inventors, citations, priorities }: Publication) =>
  [claims, inventors, citations, priorities].map(({ length }) => length);

async function exported(path: string) {
  const result = await converted(path);
  const publications: Publication[] = [];
  for await (const publication of publicationsIn(filesInMemory(result.files), {})) {
    publications.push(publicationSchema.parse(publication));
  }
  return { ...result, publications };
}

describe.skipIf(lacks('shared', 'xmllint'))('real files', () => {
  test.each(Object.entries(COUNTED))(
    'in %s keep their claims, inventors, citations and priorities',
    async (folder, places) => {
      const { publications, files, whole } = await exported(shared(`real/${folder}`));
      const names = readdirSync(shared(`real/${folder}`)).filter((name) => name.endsWith('.xml'));
      expect([whole, names.length > 2]).toEqual([true, true]);
      for (const name of names) {
        const path = shared(`real/${folder}/${name}`);
        const number = /\d+/.exec(name)?.[0].replace(/^0+/, '') as string;
        const publication = publications.find(({ id }) => id.includes(number)) as Publication;
        expect(countsOf(publication), name).toEqual(countedByXmllint(path, places));
        if (/epo|st36/.test(folder))
          expect(files.get(publication.files[0].path)?.equals(readFileSync(path)), name).toBe(true);
      }
      const citedPatents = publications.flatMap(({ citations }) => citations.filter(({ type }) => type === 'patent'));
      expect(citedPatents.filter(({ key }) => !key)).toEqual([]);
    },
  );

  test('of the Green Book keep as many as they have groups of lines for', async () => {
    for (const name of readdirSync(shared('real/green-book'))) {
      const path = shared(`real/green-book/${name}`);
      const text = readFileSync(path, 'latin1');
      const lines = (pattern: RegExp) => text.match(pattern)?.length ?? 0;
      const [publication] = (await exported(path)).publications;
      const { claims, inventors, citations, priorities } = publication;
      expect(
        [claims, inventors, citations.filter(({ type }) => type === 'patent'), priorities].map(({ length }) => length),
      ).toEqual([Number(/^NCL +(\d+)/m.exec(text)?.[1]), lines(/^INVT/gm), lines(/^[UF]REF/gm), lines(/^PRIR/gm)]);
    }
  });

  test('of the USPTO depend on at least the claims that their tags name', async () => {
    const { publications, xml } = await exported(shared('real/uspto-st36'));
    for (const { id, dependencies } of publications) {
      const tagged = [...xml(id).matchAll(/<claim .*?<\/claim>/gs)].map(([claim]) =>
        [...claim.matchAll(/idref="CLM-(\d+)"/g)].map(([, number]) => Number(number)),
      );
      expect(
        dependencies.map(({ dependsOn }) => dependsOn),
        id,
      ).toEqual(tagged.map((numbers) => (numbers.length > 0 ? expect.arrayContaining(numbers) : [])));
    }
  });
});
