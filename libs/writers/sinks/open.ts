import { existsSync } from 'node:fs';
import type { Sink } from '../../model/bytes/ports.ts';
import type { Destination } from './destination.ts';
import { checkEarlierZip, RESULT } from './earlier-result.ts';
import { checkFile, startDraft } from './files.ts';
import { checkFolder, openFolder } from './folder-output.ts';
import type { Output } from './output.ts';

export const isZipName = (out: string): boolean => /\.zip$/i.test(out);

/** Throws if a result may not be written there. It changes nothing. */
export async function checkResultDestination(destination: Destination): Promise<void> {
  if (!isZipName(destination.out)) return void (await checkFolder(destination, RESULT));
  await checkEarlierZip(destination.out);
  checkFile(destination);
}

/** Opens a folder or a ZIP for a result. */
export async function openResult(destination: Destination): Promise<Output> {
  if (!isZipName(destination.out)) return openFolder(destination, RESULT);
  await checkEarlierZip(destination.out);
  const { zipOutput } = await import('./zip.ts');
  return { ...zipOutput(await startDraft(destination)), isReplacing: existsSync(destination.out) };
}

export const sinkOutput = (sink: Sink): Output => ({
  write: (path, data) => sink.write(path, data),
  finish: async () => {},
  abandon: async () => {},
});
