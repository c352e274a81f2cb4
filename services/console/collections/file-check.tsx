import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import type { FileCheck } from '../../../libs/jobs/review.ts';
import { collectionUrl } from '../api.ts';
import { useJson } from '../hooks.ts';
import { PostButton } from '../shell/controls.tsx';
import { Notice, When } from '../shell/states.tsx';
import { counted, moment, number, size } from '../wording.ts';
import type { CollectionProps } from './props.ts';

function Outcome({ check, version }: { check: NonNullable<FileCheck['last']>; version: number }): VNode {
  const { intact, counts, problems, endedAt } = check;
  const isCurrent = check.version === version;
  const found = intact
    ? `All ${counted(counts.files, 'file')} (${size(counts.bytes)}) matched their checksums`
    : `${number(counts.changed)} changed, ${number(counts.missing)} missing and ${number(counts.unlisted)} unlisted`;
  return (
    <>
      <Notice tone={intact ? (isCurrent ? 'good' : 'plain') : 'bad'}>
        {found} on {moment(endedAt)}. {!intact && 'Restore the files from a backup of the store, and check again. '}
        {intact && !isCurrent && 'The collection has changed since, so check again before you sign.'}
      </Notice>
      {problems.length > 0 && (
        <ul class="files">
          {problems.map(({ type, path }) => (
            <li key={path}>
              <code>{path}</code> is {type}
            </li>
          ))}
        </ul>
      )}
    </>
  );
}

export function StoredFilesCheck({ collection: { name, version }, onChanged }: CollectionProps): VNode {
  const url = `${collectionUrl(name)}/file-check`;
  const loaded = useJson<FileCheck>(url, ({ running }) => running !== null);
  // The outcome of a check can change the verdict.
  useEffect(onChanged, [loaded.data?.last?.endedAt]);
  return (
    <section class="card" aria-label="Stored files">
      <h2>Stored files</h2>
      <p class="muted">Reads every file and compares it with its checksum. The report states the outcome.</p>
      <When loaded={loaded}>
        {({ running, error, last }) =>
          running ? (
            <div class="actions">
              <progress aria-label="Check" max={running.total || 1} value={running.files} />
              {counted(running.files, 'file')} checked. You can leave this screen.
            </div>
          ) : (
            <>
              {error && <Notice tone="bad">{error}</Notice>}
              {last && <Outcome check={last} version={version} />}
              <div class="actions">
                <PostButton url={url} onDone={loaded.reload}>
                  Check the stored files
                </PostButton>
              </div>
            </>
          )
        }
      </When>
    </section>
  );
}
