import { expect, test } from 'vitest';
import { isNamedBy, keyOf, parsePrintedNumber, standardNumber } from './number.ts';

test.each([
  ['EP-A-0630155', 'EP-0630155', 'A'],
  ['EP-A- 0 367 306', 'EP-0367306', 'A'],
  ['ep 367306 b1', 'EP-0367306', 'B1'],
  ['EP0630155A2', 'EP-0630155', 'A2'],
  ['EP\u00a00\u00a0630\u00a0155 (A2)', 'EP-0630155', 'A2'],
  ['DE-A1- 19 718 319', 'DE-19718319', 'A1'],
  ['DE 10 2004 012 345 B4', 'DE-102004012345', 'B4'],
  ['US 6,336,130 B1', 'US-6336130', 'B1'],
  ['US-A- 5 298 778', 'US-5298778', 'A'],
  ['US06336130', 'US-6336130', ''],
  ['US-6336130-B1', 'US-6336130', 'B1'],
  ['U.S. Pat. No. 5,053,407', 'US-5053407', ''],
  ['Des. 453,058', 'US-D453058', ''],
  ['D. 453058', 'US-D453058', ''],
  ['USD0453058S1', 'US-D453058', 'S1'],
  ['US-D453058', 'US-D453058', ''],
  ['U.S. Design Patent No. 453,058', 'US-D453058', ''],
  ['US RE28,671 E', 'US-RE28671', 'E'],
  ['Re. 28,671', 'US-RE28671', ''],
  ['US PP12,345 P2', 'US-PP12345', 'P2'],
  ['US H1,234 H', 'US-H1234', 'H'],
  ['US 2001/0053519 A1', 'US-2001053519', 'A1'],
  ['US20010053519', 'US-2001053519', ''],
  ['US-2001053519', 'US-2001053519', ''],
  ['WO-A-83/02277', 'WO-8302277', 'A'],
  ['WO1992010306', 'WO-9210306', ''],
  ['WO-A1-00/20705', 'WO-0020705', 'A1'],
  ['WO 2002/012345', 'WO-0212345', ''],
  ['WO-A-03/008444', 'WO-03008444', 'A'],
  ['WO 05/12345', 'WO-2005012345', ''],
  ['JP-A- 7 300 979', 'JP-H07300979', 'A'],
  ['JP-A-58-81591', 'JP-S5881591', 'A'],
  ['JPH0191858A', 'JP-H0191858', 'A'],
  ['JP 2001-12345 A', 'JP-2001012345', 'A'],
  ['JP 3241669 B2', 'JP-3241669', 'B2'],
  ['KR 10-2018-0137507 A', 'KR-20180137507', 'A'],
])('%s has the key %s', (printed, key, kind) => {
  const parsed = parsePrintedNumber(printed);
  expect([parsed && keyOf(parsed), parsed?.kind]).toEqual([key, kind]);
});

test.each(['PCT/US99/12345', 'US 09/123,456', 'JP 2-191674', 'Figure 12', 'EP', '', 'EP 1 234 567 and others'])(
  '"%s" is not certainly the number of a publication',
  (text) => expect(parsePrintedNumber(text)).toBeNull(),
);

test.each([
  [{ office: 'US', number: 'D. 271298' }, 'D0271298'],
  [{ office: 'US', number: '2007/0140112' }, '20070140112'],
  [{ office: 'WO', number: 'WO 96/25012' }, '9625012'],
  [{ office: 'EP', number: '201785' }, '0201785'],
  [{ office: 'EP', number: 'A-0 663 640' }, '0663640'],
  [{ office: 'EP', number: '0663640A1' }, '0663640'],
  [{ office: 'EP', number: '90121286.0' }, null],
  [{ office: 'JP', number: 'HEI 5-21987' }, 'H0521987'],
  [{ office: 'JP', number: '2191674', date: '19900700' }, 'H02191674'],
  [{ office: 'JP', number: '2691674', date: '19971200' }, '2691674'],
])('a cited %j is spelt %s, as in the index', (cited, number) => {
  expect(standardNumber(cited)).toBe(number);
});

test.each([
  ['453,058', false],
  ['D453,058', true],
  ['US D453,058 S', true],
  ['US D453,058 A', false],
  ['EP 453058', false],
])('whether %s names the design D0453058 is %s', (printed, expected) => {
  const parsed = parsePrintedNumber(printed);
  expect(parsed && isNamedBy({ office: 'US', number: 'D0453058', kind: 'S1' }, parsed)).toBe(expected);
});
