import { hash } from 'node:crypto';
import { expect, test } from 'vitest';
import { chunksOf } from '../../../test/support/authority.ts';
import { converted, sourceOf } from '../../../test/support/in-memory.ts';
import { filesInMemory, PAGES_TAPE, SPOILT_TAPE, TEXT_TAPE } from '../../../test/support/shelf.ts';
import { REPORT_FORMS } from './forms.ts';
import { type ReportOptions, reportOn } from './report.ts';

async function reportOf(media: [string, Buffer][], options: Partial<ReportOptions> = {}) {
  const { files } = await converted(media.map(([name, bytes]) => sourceOf(bytes, name)));
  return reportOn(filesInMemory(files), { name: 'invented', ...options });
}

test('the medium to read again comes first, even among namesakes', async () => {
  const report = await reportOf([
    ['tape', TEXT_TAPE],
    ['tape', SPOILT_TAPE],
  ]);
  expect(report).toMatchObject({
    verdict: { ready: false, open: ['1 medium is to be read again.', '1 document is still damaged.'] },
    media: [
      { sha256: hash('sha256', SPOILT_TAPE), documents: 3, damaged: 1, action: 'read again' },
      { sha256: hash('sha256', TEXT_TAPE), documents: 2, images: 4, damaged: 0, action: 'none' },
    ],
    damaged: { total: 1, items: [{ id: 'EP9000004A1' }] },
    years: [{ year: 1995, sound: 4, damaged: 1, missing: 0 }],
  });
});

test('a medium whose damage another has made good needs nothing', async () => {
  const { verdict, media } = await reportOf([
    ['first', SPOILT_TAPE],
    ['second', PAGES_TAPE],
  ]);
  expect([verdict.ready, media[0]]).toMatchObject([true, { medium: 'first', damaged: 1, action: 'none' }]);
});

test('what an office lists and no medium has stands in the way, and shows in its year', async () => {
  const list = 'EP,9000001,A1,1995-05-24\nEP,9000002,A1,1995-05-24\nEP,9000050,A1,1997-01-08\nEP,9000051,A1,,W';
  const report = await reportOf([['tape', TEXT_TAPE]], { against: { name: 'list.txt', stream: chunksOf(list) } });
  expect(report.verdict).toEqual({ ready: false, open: [expect.stringContaining('is missing')], reservations: [] });
  expect(report.against?.findings).toMatchObject({ total: 1, items: [{ type: 'missing', number: '9000050' }] });
  expect(report.years.at(-1)).toEqual({ year: 1997, sound: 0, damaged: 0, missing: 1 });
  expect(REPORT_FORMS.html.write(report)).toMatch(/>1996<.*1997: 1 missing.*EP9000050A1/s);
});

test('a name stays text in all three forms', async () => {
  const name = '=SUM(1),"<script>\n\u202e';
  const report = await reportOf([[name, TEXT_TAPE]], { name });
  expect(JSON.parse(REPORT_FORMS.json.write(report)).media[0].medium).toBe(name);
  expect(REPORT_FORMS.html.write(report)).not.toMatch(/<script|\u202e/);
  expect(REPORT_FORMS.csv.write(report).split('\r\n')).toEqual([
    expect.stringMatching(/^medium,label,sha256,.*documents,.*damaged,.*action/),
    expect.stringMatching(/^"'=SUM\(1\),""<script>\ufffd\ufffd",.*,none,$/),
    '',
  ]);
});
