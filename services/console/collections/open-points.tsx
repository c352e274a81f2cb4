// What the service reports as open, each with the actions that settle it.
import type { ComponentChildren, VNode } from 'preact';
import { useState } from 'preact/hooks';
import type {
  CollectedRecord,
  CollectionManifest,
  Conflict,
  OpenPublication,
} from '../../../libs/collection/format.ts';
import type { AuthorityList, FileCheck } from '../../../libs/jobs/review.ts';
import { collectionUrl, documentUrl, fileUrl, request } from '../api.ts';
import { useJson } from '../hooks.ts';
import { collectionLink, collectionPath, documentLink, jobLink } from '../links.ts';
import { Download } from '../shell/controls.tsx';
import { pickFiles } from '../shell/dropped.ts';
import { Pager } from '../shell/lists.tsx';
import { startUpload } from '../uploads/queue.ts';
import { baseName } from '../wording.ts';
import { DecisionButton } from './decide.tsx';
import type { CollectionProps } from './props.ts';

const POINTS_AT_ONCE = 10;

function Point(props: { title: ComponentChildren; problem: string; children: ComponentChildren }): VNode {
  return (
    <div class="point">
      <div class="grow">
        {props.title}
        <div class="small muted">{props.problem}</div>
      </div>
      <div class="actions">{props.children}</div>
    </div>
  );
}

function AddReading({ collection, subject }: CollectionProps & { subject: string }): VNode {
  const options = new URLSearchParams({ ...collection.options, collection: collection.name });
  const choose = (): void => pickFiles({ multiple: true }, (files) => startUpload(files, options));
  return (
    <button type="button" aria-label={`Add a reading: ${subject}`} onClick={choose}>
      Add a reading
    </button>
  );
}

function AcceptOrRemove(props: CollectionProps & { target: string; subject: string }): VNode {
  return (
    <>
      <DecisionButton {...props} action="accept" />
      <DecisionButton {...props} action="remove" />
    </>
  );
}

/** Choosing a reading is a correction with that reading's file. */
function Sides({ id, ...props }: CollectionProps & { id: string }): VNode {
  const { name, version, media } = props.collection;
  const resultPath = collectionPath(name);
  const { conflicts = [], files = [] } =
    useJson<CollectedRecord>(documentUrl(resultPath, id), undefined, version).data ?? {};
  // Once a later update has changed the file, correcting it with a reading would undo that update.
  const isAsRead = ([inUse]: Conflict['variants']): boolean => files.some(({ sha256 }) => sha256 === inUse?.sha256);
  const mediumName = (sha256: string): string => media.find((row) => row.sha256 === sha256)?.medium ?? sha256;
  const sides = conflicts.flatMap(({ code, variants }) =>
    variants.map(({ path, media: sources }, index) => {
      const url = fileUrl(resultPath, path);
      const file = async (): Promise<File> => new File([await (await request(url)).blob()], baseName(path));
      const source = sources.map(mediumName).join(', ') || 'a correction';
      return (
        <div key={`${code} ${path}`} class="point side">
          <div class="grow">
            <Download url={url}>{baseName(path)}</Download> from {source}{' '}
            {index === 0 && <span class="muted">(in use)</span>}
          </div>
          {code === 'readings-differ' && isAsRead(variants) && (
            <DecisionButton {...props} action="correct" target={id} subject={`${id} from ${source}`} file={file}>
              Use this reading
            </DecisionButton>
          )}
        </div>
      );
    }),
  );
  return <>{sides}</>;
}

function publicationPoint(props: CollectionProps, { id, message }: OpenPublication): VNode {
  const link = <a href={documentLink(collectionPath(props.collection.name), id)}>{id}</a>;
  return (
    <div key={id}>
      <Point title={link} problem={message}>
        <AddReading {...props} subject={id} />
        <DecisionButton {...props} action="correct" target={id} subject={id} />
        <DecisionButton {...props} action="accept" target={id} subject={id} />
      </Point>
      <Sides {...props} id={id} />
    </div>
  );
}

function pointsOf(props: CollectionProps, publications: OpenPublication[]): VNode[] {
  const { leftOut, media, otherFiles } = props.collection;
  const ofJobs = leftOut.map(({ job, inputs, error }) => (
    <Point key={job} title={inputs.join(', ')} problem={`Nothing of it is in the collection. ${error.message}`}>
      <a class="button" href={jobLink(job)}>
        Open the job
      </a>
      <AcceptOrRemove {...props} target={job} subject={inputs.join(', ')} />
    </Point>
  ));
  const ofMedia = media
    .filter(({ action }) => action !== 'none')
    .map(({ medium, sha256, reasons }) => (
      <Point key={sha256} title={medium} problem={reasons.join(' ')}>
        <AddReading {...props} subject={medium} />
        <AcceptOrRemove {...props} target={sha256} subject={medium} />
      </Point>
    ));
  const ofFiles = otherFiles
    .filter(({ state }) => state === 'open')
    .map(({ name, sha256, description }) => (
      <Point key={name + sha256} title={name} problem={`Not converted: ${description}`}>
        <AcceptOrRemove {...props} target={sha256 || name} subject={name} />
      </Point>
    ));
  return [...ofJobs, ...ofMedia, ...ofFiles, ...publications.map((each) => publicationPoint(props, each))];
}

/** The office's list and the check of the stored files have their details on other tabs. */
function useReviewPoints({ collection: { name, verdict } }: CollectionProps): VNode[] {
  const urlOf = (route: string): string | null => (verdict.ready ? null : `${collectionUrl(name)}/${route}`);
  const revision = verdict.open.join();
  const list = useJson<AuthorityList>(urlOf('authority-list'), undefined, revision).data;
  const check = useJson<FileCheck>(urlOf('file-check'), undefined, revision).data?.last;
  const point = (tab: string, title: string, problem: string, action: string): VNode => (
    <Point key={tab} title={title} problem={problem}>
      <a class="button" href={collectionLink(name, tab)}>
        {action}
      </a>
    </Point>
  );
  return [
    list?.comparison?.complete === false &&
      point('authority', 'The office’s list', list.comparison.verdict, 'See the findings'),
    check?.intact === false && point('export', 'Stored files', 'The last check found problems.', 'See the files'),
  ].filter((each) => each !== false);
}

export function OpenPoints(props: CollectionProps): VNode | null {
  const { name, version, verdict } = props.collection;
  const manifestUrl = version > 0 && !verdict.ready ? fileUrl(collectionPath(name), 'manifest.json') : null;
  const manifest = useJson<CollectionManifest>(manifestUrl, undefined, version);
  const [chosenBatch, setChosenBatch] = useState(0);
  const points = [...useReviewPoints(props), ...pointsOf(props, manifest.data?.collection.open ?? [])];
  if (points.length === 0) return null;
  const lastBatch = Math.ceil(points.length / POINTS_AT_ONCE) - 1;
  const index = Math.min(chosenBatch, lastBatch);
  return (
    <section class="card" aria-label="To settle">
      <h2>To settle</h2>
      <div>{points.slice(index * POINTS_AT_ONCE, (index + 1) * POINTS_AT_ONCE)}</div>
      <Pager
        index={index}
        hasNext={index < lastBatch}
        onPrevious={() => setChosenBatch(index - 1)}
        onNext={() => setChosenBatch(index + 1)}
      />
    </section>
  );
}
