import { compression } from '../unpack.ts';

export const xz = compression({
  name: 'xz',
  label: 'xz',
  mark: /^\xfd7zXZ\0/,
  suffix: /\.xz$/i,
  load: async () => (await import('./unpack.ts')).unxz,
});
