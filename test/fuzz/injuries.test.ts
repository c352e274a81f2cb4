import { expect, it } from 'vitest';
import { lacks } from '../support/needs.ts';
import { injuryTrial, trialOf } from './injuries.ts';
import { TRIAL_TAPES } from './trial-tapes.ts';

it.each(Object.keys(TRIAL_TAPES))('the first injuries to %s are all seen', async (tape) => {
  const { passed, harmful } = await injuryTrial(tape, 30);
  expect(passed).toEqual([]);
  // In bare text, the loss of whole lines marks all of their tape block.
  expect(harmful.length).toBeLessThanOrEqual(/^(EBD|ST\.)/.test(tape) ? 0 : 1);
});

it.skipIf(lacks('shared')).each([
  { kind: 'repeated', length: 163, start: 55_652 },
  { kind: 'lost', length: 61, start: 50_159 },
])('EBCDIC blanks that look like tape headers after $length bytes are $kind harm no neighbour', async (injury) => {
  const trial = await trialOf(TRIAL_TAPES.EBD());
  expect((await trial(injury)).harmed).toEqual([]);
});

it.each([
  ['a loss from a label up to the first record', { kind: 'lost', length: 67, start: 206 }],
  ['a gain that pushes out a zero and a blank', { kind: 'repeated', length: 2, start: 5621 }],
])('%s is seen, and harms no neighbour', async (_, injury) => {
  const trial = await trialOf(TRIAL_TAPES['ST.33, small pages']());
  expect(await trial(injury)).toMatchObject({ passedChanged: [], harmed: [] });
});
