import type { Wrapper } from '../wrapper.ts';
import { findLocalHeader, isProgram } from './entry.ts';

/** The programs of self-extracting archives are smaller than this. */
const MAX_PROGRAM_BYTES = 4 << 20;

export const zip: Wrapper = {
  name: 'zip',
  label: 'ZIP',
  noun: 'file',
  seeks: true,
  async matches(start) {
    const head = await start.head(8);
    if (isProgram(head)) return findLocalHeader(await start.head(MAX_PROGRAM_BYTES)) >= 0;
    return /^PK(\x03\x04|\x05\x06|\x07\x08|00PK)/.test(head.toString('latin1'));
  },
  open: async (file, ledger) => (await import('./open.ts')).openZip(file, ledger),
};
