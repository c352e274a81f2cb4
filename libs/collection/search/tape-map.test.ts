import { expect, it } from 'vitest';
import { TapeMap } from './tape-map.ts';

const input = (name, total, more = {}) => ({ name, bytes: { total }, detected: {}, labels: null, ...more });

function mapOf(inputs, sources, manifest = {}) {
  const map = new TapeMap({ inputs, rejected: [], diagnostics: [], ...manifest } as any);
  sources.forEach(({ status = 'converted', ...source }, index) => {
    map.add({ id: `D${index}`, status, source: { input: inputs[0].name, ...source } } as any, []);
  });
  return map.finish();
}
const extents = ({ stretches }) => stretches.map(({ start, end }) => [start, end]);

it('stays small for many documents, and still leads to a damaged one', () => {
  const sources = Array.from({ length: 10_000 }, (_, index) => ({
    offset: index * 10,
    bytes: 10,
    status: index === 7777 ? 'damaged' : 'converted',
  }));
  const [{ stretches }] = mapOf([input('tape', 100_000)], sources);
  expect(stretches).toHaveLength(200);
  expect(stretches.reduce((sum, { documents }) => sum + documents, 0)).toBe(10_000);
  expect(stretches.filter(({ damaged }) => damaged)).toEqual([
    { start: 77_500, end: 78_000, documents: 50, damaged: 1, document: 'D7777' },
  ]);
});

it('draws a damaged document across the unreadable bytes inside it', () => {
  const rejected = [{ input: 'tape', offset: 150, bytes: 200 }];
  const [track] = mapOf([input('tape', 1000)], [{ offset: 100, bytes: 100, status: 'damaged' }], { rejected });
  expect([extents(track), track.rejected]).toEqual([[[100, 400]], [{ start: 150, end: 350 }]]);
});

it('lays the members of a ZIP end to end', () => {
  const zip = input('week.zip', 1000, { members: [input('A', 400), input('disc.iso', 600)] });
  const sources = [
    { member: 'A', offset: 0, bytes: 400 },
    { member: 'disc.iso/PAGE0001', offset: 100, bytes: 50 },
  ];
  expect(extents(mapOf([zip], sources)[0]).flat()).toEqual([0, 400, 500, 550]);
});

it('goes on with a document on the next volume, in whatever order they were given', () => {
  const volume = (volumeSequence, trailer) =>
    input(`volume-${volumeSequence}`, 1000, { labels: { dataSets: [{ name: 'SET', volumeSequence, trailer }] } });
  const tracks = mapOf([volume(2, 'EOF'), volume(1, 'EOV')], [{ input: 'volume-1', offset: 900, bytes: 400 }]);
  expect(tracks.map(extents)).toEqual([[[0, 300]], [[900, 1000]]]);
});
