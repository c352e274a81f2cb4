// The build runs this with the arguments of a conversion, and keeps what V8 compiled for it.
import { renameSync, writeFileSync } from 'node:fs';
import { CACHE, canRunBundle, runBundle } from './bundle.ts';

if (canRunBundle) {
  const script = runBundle();
  process.on('exit', () => {
    writeFileSync(`${CACHE}.partial`, script.createCachedData());
    renameSync(`${CACHE}.partial`, CACHE);
  });
}
