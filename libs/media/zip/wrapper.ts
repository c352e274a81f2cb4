import type { Wrapper } from '../wrapper.ts';

export const zip: Wrapper = {
  name: 'zip',
  label: 'ZIP',
  noun: 'file',
  seeks: true,
  matches: async (start) => /^PK(\x03\x04|\x05\x06|\x07\x08)/.test((await start.head(4)).toString('latin1')),
  open: async (file, ledger) => (await import('./open.ts')).openZip(file, ledger),
};
