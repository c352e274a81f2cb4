// Which faults people have accepted.
import type { Identity } from '../../model/document/identity.ts';
import { publicationKey } from '../../writers/st37/entry.ts';
import type { NumberEntries } from '../entries.ts';
import type { Decision, GivenFile } from '../format.ts';

export const inForce = (decisions: Decision[], action: Decision['action']): Decision[] =>
  decisions.filter((decision) => decision.action === action && !decision.withdrawn);

/** A decision on an archive holds for all that came in it. A file that was refused has only its name. */
export function isAbout(
  { subject, sha256, target }: Decision,
  file: Pick<GivenFile, 'name' | 'sha256' | 'within'>,
): boolean {
  if (subject !== 'medium') return false;
  return sha256 ? sha256 === file.sha256 || sha256 === file.within?.sha256 : target === file.name && !file.sha256;
}

export class Acceptances {
  readonly #all: Decision[];

  constructor(decisions: Decision[]) {
    this.#all = inForce(decisions, 'accept');
  }

  ofFile(file: GivenFile): Decision | undefined {
    return this.#all.findLast((decision) => isAbout(decision, file));
  }

  /** For a publication as an office's list names it. */
  ofListed(listed: Identity): Decision | undefined {
    return this.#all.findLast(
      ({ publication }) =>
        publication &&
        publicationKey(publication) === publicationKey(listed) &&
        (publication.kind === listed.kind || !publication.kind || !listed.kind),
    );
  }

  /** Marks the accepted faults in entries that have just been derived. */
  mark({ current, history }: NumberEntries, acceptedMedia: ReadonlySet<string>): void {
    if (this.#all.length === 0) return;
    const mediaAcceptedIn = (id: string): string[] =>
      this.#all.flatMap(({ subject, target, media = [] }) => (subject === 'publication' && target === id ? media : []));
    const covers = (id: string, media: string[]): boolean =>
      media.every((medium) => acceptedMedia.has(medium) || mediaAcceptedIn(id).includes(medium));

    for (const entry of history) {
      if (entry.wanting && covers(entry.id, entry.damagedOn ?? [entry.medium])) entry.accepted = true;
      // A file that is lost after an acceptance is a new fault.
      if (entry.lost?.every((sha256) => this.#all.some(({ lost }) => lost?.includes(sha256))))
        entry.isLossAccepted = true;
    }
    for (const entry of current) {
      const { id, status, conflicts = [], media } = entry;
      const damaged = history.filter((reading) => reading.id === id && reading.wanting);
      const isCovered = damaged.length > 0 ? damaged.every(({ accepted }) => accepted) : covers(id, media);
      if (status === 'damaged' && isCovered) entry.accepted = { damage: true };
      // Accepting a medium says nothing of which side of a conflict is right.
      const sides = conflicts.flatMap(({ variants }) => variants.flatMap((variant) => variant.media));
      const accepted = mediaAcceptedIn(id);
      if (conflicts.length > 0 && accepted.length > 0 && sides.every((medium) => accepted.includes(medium))) {
        entry.accepted = { ...entry.accepted, conflicts: true };
      }
    }
  }
}
