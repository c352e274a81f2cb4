import { expect, it } from 'vitest';
import { injuryTrial } from './injuries.ts';

it('the first injuries of the trial are all seen, and harm no neighbour', async () => {
  expect(await injuryTrial(100)).toEqual({ passed: [], harmful: [] });
});
