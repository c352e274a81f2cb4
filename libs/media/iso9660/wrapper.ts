import type { Wrapper } from '../wrapper.ts';
import { ISO_HEAD_BYTES, isIso9660 } from './read.ts';

export const iso9660: Wrapper = {
  name: 'iso9660',
  label: 'ISO 9660',
  noun: 'disc image',
  seeks: true,
  isMedium: true,
  matches: async (start) => isIso9660(await start.head(ISO_HEAD_BYTES)),
  open: async (file, ledger) => (await import('./open.ts')).openIso(file, ledger),
};
