import { once } from 'node:events';
import { printable } from './terminal.ts';

const stop = (): never => process.exit();

/** Writes to standard output no faster than it is read. The command ends if the reader closes the pipe. */
export async function send(data: string | Uint8Array): Promise<void> {
  if (!process.stdout.listeners('error').includes(stop)) process.stdout.on('error', stop);
  if (!process.stdout.write(data)) await once(process.stdout, 'drain');
}

export function warn(sentences: string[]): void {
  for (const sentence of sentences) console.error(printable(sentence));
}

export function warnOfDamage(archives: string[]): void {
  const advice = 'Damaged documents have code C, and others may be lost: unreel convert says more.';
  console.error(printable(`There is damage in ${archives.join(', ')}. ${advice}`));
}
