import { setTimeout as sleep } from 'node:timers/promises';
import { resolveOptions } from '../../../libs/convert/options.ts';
import { checkInputCount } from '../../../libs/jobs/intake.ts';
import { hasEnded } from '../../../libs/jobs/jobs.ts';
import { NAME_PATTERN, NAME_RULE } from '../../../libs/jobs/membership/layout.ts';
import { UnreelError } from '../../../libs/model/diagnostics/error.ts';
import type { Manifest } from '../../../libs/model/result/format.ts';
import type { Options } from '../../../libs/model/result/options.ts';
import { checkResultDestination } from '../../../libs/writers/sinks/open.ts';
import type { LinkedJob } from '../../api/rest/schemas.ts';
import { inputsFrom } from '../options.ts';
import { type ProgressBar, withProgressBar } from '../progress.ts';
import { printSummary } from '../summary.ts';
import { counted, inUnits, print } from '../terminal.ts';
import { Bookmark } from './bookmark.ts';
import { download } from './download.ts';
import { type LocalFile, localFile } from './files.ts';
import { Remote } from './remote.ts';
import { uploadFiles } from './upload.ts';

const FIRST_POLL_MS = 50;
const MAX_POLL_MS = 1000;

interface Flags extends Partial<Options> {
  url: string;
  apiKey?: string;
  out?: string;
  overwrite?: boolean;
  packed?: boolean;
  collection?: string;
  wait: boolean;
}

export async function submit(inputs: string[], flags: Flags): Promise<void> {
  const { packed, collection } = flags;
  if (collection !== undefined && !NAME_PATTERN.test(collection))
    throw new UnreelError('invalid-option', `${NAME_RULE}.`);
  const wanted = { ...resolveOptions(flags), packed, collection };
  checkInputCount(inputs.length);
  const destination = flags.out === undefined ? null : { out: flags.out, overwrite: flags.overwrite, inputs };
  const remote = new Remote(flags.url, flags.apiKey);
  const files = await Promise.all(inputsFrom(inputs).map(localFile));
  const bookmark = new Bookmark([remote.url, wanted, files.map(({ version }) => version)]);

  let accepted: LinkedJob;
  try {
    // Otherwise the refusal would come only after the upload and the conversion.
    if (destination) await checkResultDestination(destination);
    accepted = await withProgressBar((bar) => startJob(remote, files, wanted, bookmark, bar));
  } finally {
    await Promise.all(files.map((file) => file.close()));
  }
  const { links } = accepted;
  print([remote.url + links.self]);
  if (!flags.wait) return;

  const { state, error } = await withProgressBar((bar) => ended(remote, accepted, bar));
  if (state === 'failed' || state === 'cancelled') {
    await bookmark.remove();
    throw new UnreelError('job-failed', error?.message ?? 'The job was cancelled.');
  }
  const manifest = await remote.json<Manifest>('GET', links.manifest);
  if (destination) {
    await withProgressBar((bar) =>
      download(remote, links.archive, destination, (bytes, total) =>
        bar.update(bytes, total, `Downloaded ${inUnits(bytes)}`),
      ),
    );
  }
  await bookmark.remove();
  printSummary(manifest, destination?.out ?? remote.url + links.archive);
}

/** The same uploads give the same job, so every step here can be repeated. */
async function startJob(
  remote: Remote,
  files: LocalFile[],
  wanted: Options,
  bookmark: Bookmark,
  bar: ProgressBar,
): Promise<LinkedJob> {
  const total = files.reduce((sum, { size }) => sum + size, 0);
  if (total === 0) throw new UnreelError('empty-input', `${files[0]?.name} is empty.`);
  const ids = await uploadFiles(remote, files, bookmark, (bytes) =>
    bar.update(bytes, total, `Uploaded ${inUnits(bytes)} of ${inUnits(total)}`),
  );
  const query = new URLSearchParams({ uploads: ids.join() });
  for (const [name, value] of Object.entries(wanted)) if (value !== undefined) query.set(name, `${value ?? ''}`);
  return remote.json('POST', `/v1/jobs?${query}`);
}

async function ended(remote: Remote, accepted: LinkedJob, bar: ProgressBar): Promise<LinkedJob> {
  let job = accepted;
  for (let delay = FIRST_POLL_MS; !hasEnded(job.state); delay = Math.min(1.5 * delay, MAX_POLL_MS)) {
    const { percent, documents } = job.progress;
    const text = job.state === 'queued' ? 'Waiting for a worker' : `Converted ${counted(documents, 'document')}`;
    bar.update(percent, 100, text);
    await sleep(delay);
    job = await remote.json('GET', job.links.self);
  }
  return job;
}
