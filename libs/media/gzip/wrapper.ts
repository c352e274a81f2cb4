import { compression } from '../unpack.ts';
import { gunzip } from './inflate.ts';

export const gzip = compression({
  name: 'gzip',
  label: 'gzip',
  mark: /^\x1f\x8b\x08/,
  suffix: /\.gz$/i,
  load: async () => gunzip,
});
