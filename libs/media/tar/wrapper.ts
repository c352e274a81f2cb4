import type { Wrapper } from '../wrapper.ts';
import { BLOCK_BYTES, isHeader } from './header.ts';

export const tar: Wrapper = {
  name: 'tar',
  label: 'tar',
  noun: 'file',
  seeks: true,
  matches: async (start) => isHeader(await start.head(BLOCK_BYTES)),
  open: async (file, ledger) => (await import('./open.ts')).openTar(file, ledger),
};
