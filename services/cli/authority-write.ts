import {
  type BuildOptions,
  buildAuthority,
  type Omissions,
  type RewriteOptions,
  rewriteAuthority,
  type Write,
} from '../../libs/collection/authority/build.ts';
import {
  type Destination,
  formFor,
  formOfFile,
  onlyFile,
  writeGenerated,
} from '../../libs/collection/authority/output.ts';
import { UnreelError } from '../../libs/model/diagnostics/error.ts';
import type { GeneratedFile } from '../../libs/writers/st37/register/generate.ts';
import { send, warn, warnOfDamage } from './output.ts';
import { showEntries, withProgressBar } from './progress.ts';
import { counted, EXIT, grouped, print } from './terminal.ts';

type Flags<Options> = Omit<Options, 'date' | 'form'> & Destination & { date?: string };

export function build(inputs: string[], flags: Flags<BuildOptions>): Promise<void> {
  const read = flags.base ? [...inputs, flags.base] : inputs;
  return produce({ ...flags, inputs: read }, (options, write) =>
    buildAuthority(inputs, { ...flags, ...options }, async (generated) => {
      if (generated.length === 0 && flags.update === 'full') {
        throw new UnreelError('no-entries', 'No document has an office and a number to list.');
      }
      await write(generated);
    }),
  );
}

export function convert(inputs: string[], flags: Flags<RewriteOptions>): Promise<void> {
  return produce({ ...flags, inputs }, (options, write) => rewriteAuthority(inputs, options, write));
}

async function produce(
  flags: Flags<RewriteOptions>,
  make: (options: RewriteOptions, write: Write) => Promise<Omissions>,
): Promise<void> {
  const options = { date: new Date().toISOString().slice(0, 10), ...flags, form: formFor(flags) };
  const omissions = await withProgressBar((bar) =>
    make({ ...options, onProgress: showEntries(bar) }, (generated) => {
      bar.hide();
      return deliver(generated, flags);
    }),
  );
  const isOneFile = flags.out === '-' || formOfFile(flags.out);
  if (omissions.defined && isOneFile && (options.form === 'txt' || options.form === 'csv')) {
    warn(['The definition is left out: in the text form it is a file of its own. Give --out a folder to keep it.']);
  }
  report(omissions);
}

async function deliver(generated: GeneratedFile[], destination: Destination): Promise<void> {
  if (generated.length === 0) console.error('There is nothing to update, so no file was written.');
  else if (destination.out === '-') {
    for (const { bytes } of onlyFile(generated)) for await (const chunk of bytes) await send(chunk);
  } else {
    const written = await writeGenerated(generated, destination);
    print(written.map(({ path, entries }) => `${path}: ${entries ? entriesInWords(entries) : 'definition file'}`));
  }
}

function entriesInWords(count: number): string {
  return count === 1 ? '1 entry' : `${grouped(count)} entries`;
}

function report({ damagedArchives, unidentified, remarks, shortfalls }: Omissions): void {
  if (unidentified > 0) console.error(`Left out: ${counted(unidentified, 'document')} with no office or number.`);
  warn([...remarks, ...shortfalls]);
  if (damagedArchives.length > 0) warnOfDamage(damagedArchives);
  if (damagedArchives.length + shortfalls.length > 0) process.exitCode = EXIT.partial;
}
