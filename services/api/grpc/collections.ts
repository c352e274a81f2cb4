import type { MediumRow } from '../../../libs/collection/verdict/rows.ts';
import type { Collection } from '../../../libs/jobs/collections.ts';
import { DEFAULT_OPTIONS } from '../../../libs/model/result/options.ts';
import type { ApiContext } from '../context.ts';
import type { Handlers } from './call.ts';
import type { Collection as CollectionMessage } from './gen/unreel/v1/Collection.ts';
import type { JobServiceHandlers } from './gen/unreel/v1/JobService.ts';
import type { Medium } from './gen/unreel/v1/Medium.ts';
import { optionsMessage, pageFrom, verdictMessage } from './messages.ts';
import { pageThatFits } from './pages.ts';

type Calls = Pick<JobServiceHandlers, 'ListCollections' | 'GetCollection' | 'AddJobToCollection' | 'DeleteCollection'>;

/** Keeps the answer within one message. */
const MAX_MEDIA = 5000;

function collectionMessage({ options, updatedAt, verdict, ...collection }: Collection): CollectionMessage {
  return {
    ...collection,
    options: optionsMessage({ ...DEFAULT_OPTIONS, ...options }),
    updatedAt: updatedAt ?? '',
    verdict: verdictMessage(verdict),
  };
}

function mediumMessage({ medium, label, bytes, format, convertedBy, action, ...row }: MediumRow): Medium {
  return {
    ...row,
    name: medium,
    label: label ?? '',
    size: bytes,
    format: format ?? '',
    convertedBy: convertedBy ?? '',
    readAgain: action !== 'none',
  };
}

export function collectionCalls({ jobs, results }: ApiContext, handlers: Handlers): Calls {
  return {
    ListCollections: handlers.answering(async ({ request }, { owner }) => {
      const { items, next } = await pageThatFits(
        pageFrom(request),
        (page) => jobs.collections.list(owner, page),
        collectionMessage,
      );
      return { collections: items, nextPageToken: next ?? '' };
    }),

    GetCollection: handlers.answering(async ({ request }, { owner }) => {
      const { media, otherFiles, missingWeeks, ...collection } = await jobs.collections.get(owner, request.name);
      return {
        collection: collectionMessage(collection),
        media: media.slice(0, MAX_MEDIA).map(mediumMessage),
        otherFiles: otherFiles.slice(0, MAX_MEDIA).map(({ bytes, ...file }) => ({ ...file, size: bytes })),
        missingWeeks,
      };
    }),

    AddJobToCollection: handlers.answering(async ({ request }, { owner }) => ({
      collection: collectionMessage(await jobs.collections.addJob(owner, request.collection, request.id)),
    })),

    DeleteCollection: handlers.answering(async ({ request }, { owner }) => {
      await results.deleteCollection(owner, request.name);
      return {};
    }),
  };
}
