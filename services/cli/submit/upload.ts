import { Readable } from 'node:stream';
import { type DetailedError, Upload } from 'tus-js-client';
import type { UnreelError } from '../../../libs/model/diagnostics/error.ts';
import type { Bookmark } from './bookmark.ts';
import type { LocalFile } from './files.ts';
import { type Remote, refusal, TransientError } from './remote.ts';

/** Small enough for most proxies, and large enough that waiting for each answer costs little. */
const REQUEST_BYTES = 64 * 2 ** 20;

/** Sends what the service does not have yet of each file, and gives the ids of the uploads. */
export async function uploadFiles(
  remote: Remote,
  files: LocalFile[],
  bookmark: Bookmark,
  onProgress: (bytes: number) => void,
): Promise<string[]> {
  const ids = await bookmark.read();
  let done = 0;
  for (const [index, file] of files.entries()) {
    const report = (bytes: number): void => onProgress(done + bytes);
    const earlier = ids[index];
    const resumed = earlier && (await send(remote, file, earlier, report).then(() => true, unlessGone));
    if (!resumed) {
      const id = await create(remote, file);
      ids[index] = id;
      await bookmark.write(ids);
      if (file.size > 0) await send(remote, file, id, report);
    }
    done += file.size;
  }
  return ids;
}

function unlessGone(error: UnreelError): null {
  if (error.code === 'not-found') return null;
  throw error;
}

/** Not left to tus-js-client, which would also create a new upload whenever the service is merely busy. */
async function create(remote: Remote, { name, size }: LocalFile): Promise<string> {
  const headers = {
    'tus-resumable': '1.0.0',
    'upload-length': `${size}`,
    'upload-metadata': `filename ${Buffer.from(name).toString('base64')},hold ${btoa('true')}`,
  };
  const response = await remote.retrying(() => remote.fetch('POST', '/v1/uploads', headers)).catch(unlessGone);
  const id = response?.headers.get('location')?.split('/').at(-1);
  if (!id) throw remote.notUnreel();
  return id;
}

function send(remote: Remote, file: LocalFile, id: string, onProgress: (bytes: number) => void): Promise<unknown> {
  const attempt = (onSuccess: (answer: unknown) => void, reject: (error: Error) => void): void => {
    const fail = (error: Error): void => {
      upload.abort();
      reject(error);
    };
    const slice = async (start: number, end: number): Promise<{ value: Readable; done: boolean }> => {
      const bytes = Readable.from(file.read(start, end), { objectMode: false }).on('error', fail);
      return { value: Object.assign(bytes, { size: end - start }), done: end === file.size };
    };
    // The bytes come from `fileReader`, so the first argument is only a placeholder.
    const upload = new Upload(Buffer.alloc(0), {
      fileReader: { openFile: async () => ({ size: file.size, slice, close() {} }) },
      uploadUrl: `${remote.url}/v1/uploads/${id}`,
      headers: remote.headers,
      chunkSize: REQUEST_BYTES,
      retryDelays: null,
      storeFingerprintForResuming: false,
      onAfterResponse: (_request, response) => remote.noteProgress(id, Number(response.getHeader('upload-offset'))),
      onProgress,
      onSuccess,
      onError: (error) => fail(explain(remote, error as DetailedError)),
    });
    upload.start();
  };
  return remote.retrying(() => new Promise(attempt));
}

function explain(remote: Remote, error: DetailedError): Error {
  const response = error.originalResponse;
  if (!response) return error.causingError ? remote.connectionLost(error.causingError) : error;
  const status = response.getStatus();
  if (status === 409) return new TransientError('upload-conflict', 'Another request is writing to the upload.');
  return refusal(status, response.getBody(), response.getHeader('retry-after'));
}
