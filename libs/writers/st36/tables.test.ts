import { expect, it } from 'vitest';
import { patdoc, select, st36, valuesAt } from '../../../test/support/st36.ts';

it('writes every row of a long table in order, with the references and spaces that are settled at the end', () => {
  const numbers = Array.from({ length: 2100 }, (_, i) => String(i));
  const rows = numbers.map((number) => `<ROW><CEL>${number}<CEL>a<DFREF REFID=F1>b`).join('');
  const { xml } = st36(patdoc('', `<SDODE><P><TAB>${rows}</TAB><P><DF ID=F1 NUM=7>x</DF></SDODE>`));
  expect(valuesAt(xml, 'entry')).toEqual(numbers.flatMap((number) => [number, 'a 7 b']));
  expect(new Set(select(xml, 'entry/crossref').map(({ attributes }) => attributes.idref))).toEqual(
    new Set(['math0001']),
  );
});
