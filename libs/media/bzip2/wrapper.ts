import { compression } from '../unpack.ts';

export const bzip2 = compression({
  name: 'bzip2',
  label: 'bzip2',
  mark: /^BZh[1-9](1AY&SY|\x17rE8P\x90)/,
  suffix: /\.bz2$/i,
  load: async () => (await import('./unpack.ts')).bunzip,
});
