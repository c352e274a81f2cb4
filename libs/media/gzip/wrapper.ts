import { inflate } from '../inflate.ts';
import type { Wrapper } from '../wrapper.ts';

export const gzip: Wrapper = {
  name: 'gzip',
  label: 'gzip',
  noun: 'file',
  matches: async (start) => (await start.head(3)).toString('latin1') === '\x1f\x8b\x08',
  async open(file, ledger) {
    const origin = { ...file.origin, source: null };
    return [
      {
        path: file.path.replace(/\.gz$/i, ''),
        origin,
        peek: () => inflate(file.peek(), 'gzip', origin),
        read: () => inflate(file.read(), 'gzip', origin, ledger),
      },
    ];
  },
};
