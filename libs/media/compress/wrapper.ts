import { compression } from '../unpack.ts';

export const compress = compression({
  name: 'compress',
  label: 'Unix compress',
  mark: /^\x1f\x9d[\x09-\x10\x89-\x90]/,
  suffix: /\.Z$/i,
  load: async () => (await import('./unpack.ts')).uncompress,
});
