import type { MediumRow } from '../../../libs/collection/verdict/rows.ts';
import type { Collection } from '../../../libs/jobs/collections.ts';
import { DEFAULT_OPTIONS } from '../../../libs/model/result/options.ts';
import type { ApiContext } from '../context.ts';
import type { Handlers } from './call.ts';
import type { Collection as CollectionMessage } from './gen/unreel/v1/Collection.ts';
import type { JobServiceHandlers } from './gen/unreel/v1/JobService.ts';
import type { Medium } from './gen/unreel/v1/Medium.ts';
import { optionsMessage, pageFrom } from './messages.ts';
import { pageThatFits } from './pages.ts';

type Calls = Pick<JobServiceHandlers, 'ListCollections' | 'GetCollection' | 'DeleteCollection'>;

/** Keeps the answer within one message. */
const MOST_MEDIA = 5000;

function collectionMessage({ options, updatedAt, ...collection }: Collection): CollectionMessage {
  return { ...collection, options: optionsMessage({ ...DEFAULT_OPTIONS, ...options }), updatedAt: updatedAt ?? '' };
}

function mediumMessage({ medium, label, bytes, format, action, ...row }: MediumRow): Medium {
  return { ...row, name: medium, label: label ?? '', size: bytes, format: format ?? '', readAgain: action !== 'none' };
}

export function collectionCalls({ jobs, holders }: ApiContext, handlers: Handlers): Calls {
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
      const { media, missingWeeks, ...collection } = await jobs.collections.get(owner, request.name);
      return {
        collection: collectionMessage(collection),
        media: media.slice(0, MOST_MEDIA).map(mediumMessage),
        missingWeeks,
      };
    }),

    DeleteCollection: handlers.answering(async ({ request }, { owner }) => {
      await holders.deleteCollection(owner, request.name);
      return {};
    }),
  };
}
