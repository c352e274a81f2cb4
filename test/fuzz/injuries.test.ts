import { expect, it } from 'vitest';
import { injuryTrial, trialOf } from './injuries.ts';
import { TRIAL_TAPES } from './trial-tapes.ts';

it.each(Object.keys(TRIAL_TAPES))('the first injuries to %s are all seen', async (tape) => {
  const { passed, harmful } = await injuryTrial(tape, 30);
  expect(passed).toEqual([]);
  // In bare text, the loss of whole lines marks all of their tape block.
  expect(harmful.length).toBeLessThanOrEqual(/^(EBD|ST\.)/.test(tape) ? 0 : 1);
});

it.each([2110, 7862])(
  'injury %i, after which EBCDIC blanks chain like tape headers, harms no neighbour',
  async (number) => {
    expect((await (await trialOf(TRIAL_TAPES.EBD()))(number)).harmed).toEqual([]);
  },
);
