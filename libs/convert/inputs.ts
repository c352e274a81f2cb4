import { basename, resolve } from 'node:path';
import { sourcesOf } from '../media/files.ts';
import type { Input, Source, StreamSource } from '../model/bytes/ports.ts';

/** A folder without files, such as a disc that was not mounted, counts as one empty input, so that it is reported. */
export async function inputSources(inputs: readonly Input[]): Promise<(Source | StreamSource)[]> {
  const found = await Promise.all(
    inputs.map(async (input) => {
      const sources = await sourcesOf([input]);
      return sources.length > 0 ? sources : [{ name: basename(resolve(`${input}`)), size: 0, async *read() {} }];
    }),
  );
  return found.flat();
}
