import { expect, it } from 'vitest';
import { injuryTrial, trialOf, trialTapes } from './injuries.ts';

it('the first injuries of the trial are all seen, and harm no neighbour', async () => {
  expect(await injuryTrial(100)).toEqual({ passed: [], harmful: [] });
});

it.each([2110, 7862])(
  'injury %i, after which EBCDIC blanks chain like tape headers, harms no neighbour',
  async (number) => {
    expect((await (await trialOf(trialTapes()[0]))(number)).harmed).toEqual([]);
  },
);
