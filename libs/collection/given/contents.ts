// Which media and other files a result has, as far as its manifest tells. An archive that holds a shelf is many media.
import { hash } from 'node:crypto';
import { stemOf } from '../../convert/plan/by-name.ts';
import { addCounts } from '../../model/diagnostics/log.ts';
import { groupBy } from '../../model/group.ts';
import type { InputSummary, MemberSummary, Place } from '../../model/result/format.ts';
import { nameOf } from '../entries.ts';
import { type GivenFile, isCollection, type KeptFile, type Medium, type OtherFile } from '../format.ts';
import type { Arrival, Disc } from '../storage.ts';
import { hasNoteForm, isForeign, mayBeNote } from './other-files.ts';

/** What identifies a disc's folder, whatever its files are called. */
export const folderChecksum = (checksums: string[]): string => hash('sha256', checksums.toSorted().join('\n'));

/** A file that was not read as a tape, a disc image or an archive, but together with others of its folder. */
export const isLoose = ({ name, detected }: InputSummary): boolean =>
  name.includes('/') && !detected.container && !detected.wrapper;

export function asOne(name: string, files: InputSummary[]): InputSummary {
  const bytes = { total: 0, converted: 0, framing: 0, rejected: 0 };
  for (const file of files) addCounts(bytes, file.bytes);
  const { detected } = files.find((file) => file.detected.format) ?? (files[0] as InputSummary);
  return {
    name,
    size: files.reduce((sum, { size }) => sum + size, 0),
    sha256: folderChecksum(files.map(({ sha256 }) => sha256)),
    detected: { ...detected, wrapper: 'folder' },
    labels: null,
    bytes,
  };
}

export function discsIn({ manifest, discs }: Arrival): Disc[] {
  if (discs) return discs;
  const folders = groupBy(manifest.inputs.filter(isLoose), ({ name }) => name.split('/')[0] as string);
  return [...folders].map(([name, inputs]) => ({ name, inputs: inputs.map((input) => input.name) }));
}

const isInside = (member: string, holder: string): boolean => member === holder || member.startsWith(`${holder}/`);
const isDisc = ({ detected }: MemberSummary): boolean => detected.container === 'iso9660';
const isTapeOrDisc = ({ labels, detected }: MemberSummary): boolean =>
  labels !== null || (detected.container ?? 'file') !== 'file' || /^st3[35]/.test(detected.format ?? '');
/** An empty note does no harm, and an empty file of a patent shows in that patent. */
const mayBeFailedCopy = ({ name, size }: MemberSummary): boolean =>
  size === 0 && !hasNoteForm(name, size) && stemOf(name) === undefined;
const sumOf = (numbers: number[]): number => numbers.reduce((sum, number) => sum + number, 0);

/** The members that are media by themselves, if there are several. */
function mediaAmong(archive: InputSummary, members: MemberSummary[], extraBytes: number): MemberSummary[] {
  // Images, and a disc's pages, are counted with the archive. Texts that have such files stay with them.
  const hasSharedFiles = archive.bytes.converted - extraBytes > sumOf(members.map(({ bytes }) => bytes.converted));
  const isText = ({ name, detected }: MemberSummary): boolean =>
    detected.format !== null && !hasSharedFiles && !isDisc(archive) && stemOf(name) === undefined;
  const discs = members.filter(isDisc);
  const media = members
    .filter((member) => !discs.some((disc) => disc !== member && isInside(member.name, disc.name)))
    .filter((member) => member.sha256 && (isTapeOrDisc(member) || isText(member)));
  return media.length > 1 ? media : [];
}

export class Contents {
  readonly arrival: Arrival;
  readonly media: Medium[] = [];
  readonly otherFiles: OtherFile[] = [];
  /** The other files that are notes if their words say so. */
  readonly possibleNotes = new Set<OtherFile>();
  /** By the name of an input: what holds the whole of it, and the members that are apart from it. */
  readonly #holders = new Map<string, { whole?: GivenFile; members: Map<string, GivenFile> }>();

  constructor(arrival: Arrival) {
    this.arrival = arrival;
    const { manifest, at } = arrival;
    if (isCollection(manifest)) {
      const located = <File extends GivenFile>(file: File): File => ({
        ...file,
        rejected: file.rejected.map((kept) => ({ ...kept, at: at(kept.path) })),
        extras: file.extras.map((kept) => ({ ...kept, at: at(kept.path) })),
      });
      this.media = manifest.inputs.map((medium) => located(upgraded(medium, manifest.unreelVersion)));
      this.otherFiles = (manifest.collection.otherFiles ?? []).map(located);
      return;
    }
    const discOf = new Map(discsIn(arrival).flatMap((disc) => disc.inputs.map((name) => [name, disc])));
    for (const [holder, inputs] of groupBy(manifest.inputs, (input) => discOf.get(input.name) ?? input)) {
      if ('sha256' in holder) this.#addInput(holder);
      else {
        const whole = this.#addMedium(asOne(holder.name, inputs));
        const within = { name: whole.name, sha256: whole.sha256 };
        for (const input of inputs) {
          // Any other foreign file on a disc may be a damaged page, which a second reading can mend.
          const note = isForeign(input) && mayBeNote(input) && Object.assign(this.#addOtherFile(input), { within });
          this.#holders.set(input.name, { whole: note || whole, members: new Map() });
        }
      }
    }
    for (const folder of ['rejected', 'extras'] as const) {
      for (const file of manifest[folder]) this.#keep(folder, { ...file, at: at(file.path) });
    }
    for (const found of manifest.diagnostics) this.mediumAt(found)?.diagnostics.push(found);
  }

  /** Undefined for a place in a file that is no medium. */
  mediumAt(place: Omit<Place, 'offset'>): Medium | undefined {
    const holder = this.#holderAt(place);
    return holder && 'gaps' in holder ? (holder as Medium) : undefined;
  }

  #holderAt({ input, member }: Omit<Place, 'offset'>): GivenFile | undefined {
    const { whole, members } = this.#holders.get(input) ?? {};
    for (let name = member; name && members?.size; name = name.slice(0, Math.max(0, name.lastIndexOf('/')))) {
      if (members.has(name)) return members.get(name);
    }
    return whole;
  }

  #addInput(input: InputSummary): void {
    const { manifest } = this.arrival;
    const holders: { whole?: GivenFile; members: Map<string, GivenFile> } = { members: new Map() };
    if (!this.#holders.has(input.name)) this.#holders.set(input.name, holders);
    if (isForeign(input)) {
      holders.whole = this.#addOtherFile(input);
      return;
    }
    // An archive that gave no document is kept whole, and its members have no files of their own.
    const members = manifest.counts.documents > 0 ? (input.members ?? []) : [];
    const extraBytes = sumOf(manifest.extras.flatMap((file) => (file.input === input.name ? file.bytes : [])));
    const media = mediaAmong(input, members, extraBytes);
    const isOtherFile = (member: MemberSummary): boolean =>
      isForeign(member) ||
      (mayBeFailedCopy(member) && !members.some((disc) => isDisc(disc) && isInside(member.name, disc.name)));
    const foreign =
      isDisc(input) && media.length === 0 ? [] : members.filter((each) => each.sha256 && isOtherFile(each));
    const within = { name: input.name, sha256: input.sha256 };
    const rest = { ...input, bytes: { ...input.bytes } };

    for (const member of [
      ...media,
      ...foreign.filter(({ name }) => !media.some((disc) => isInside(name, disc.name))),
    ]) {
      const bytes = { total: 0, converted: 0, framing: 0, rejected: 0 };
      for (const inner of members) if (isInside(inner.name, member.name)) addCounts(bytes, inner.bytes);
      for (const count of Object.keys(bytes) as (keyof typeof bytes)[]) rest.bytes[count] -= bytes[count];
      rest.members = rest.members?.filter(({ name }) => !isInside(name, member.name));
      const { size = bytes.total, sha256 = '' } = member;
      const summary = { ...member, name: `${input.name}/${member.name}`, size, sha256, bytes };
      const file = media.includes(member) ? this.#addMedium(summary) : this.#addOtherFile(summary);
      holders.members.set(member.name, Object.assign(file, { within }));
    }
    const isOfRest = (place: Place): boolean => place.input === input.name && !this.#holderAt(place);
    const hasFault = manifest.diagnostics.some((found) => found.severity === 'error' && isOfRest(found));
    const hasMore = rest.bytes.converted > extraBytes || rest.bytes.rejected > 0;
    if (media.length === 0 || hasFault || hasMore) holders.whole = this.#addMedium(rest);
  }

  #addMedium(summary: InputSummary): Medium {
    const { manifest } = this.arrival;
    const medium: Medium = {
      ...summary,
      label: summary.labels?.volume ?? summary.members?.find(({ labels }) => labels?.volume)?.labels?.volume ?? null,
      options: manifest.options,
      convertedBy: manifest.unreelVersion ?? FIRST_RELEASE,
      counts: { documents: 0, images: 0, damaged: 0, warnings: 0 },
      diagnosticCounts: {},
      diagnostics: [],
      rejected: [],
      extras: [],
      gaps: [],
      weeks: {},
      wanting: { documents: 0, gaps: 0 },
      action: 'none',
    };
    this.media.push(medium);
    return medium;
  }

  #addOtherFile(summary: InputSummary): OtherFile {
    const { name, size, sha256, detected } = summary;
    const description = size === 0 ? 'an empty file' : detected.description;
    const file: OtherFile = { name, size, sha256, description, mayHoldDocuments: true, rejected: [], extras: [] };
    this.otherFiles.push(file);
    if (mayBeNote(summary)) this.possibleNotes.add(file);
    return file;
  }

  #keep(folder: 'rejected' | 'extras', file: KeptFile): void {
    const holder = this.#holderAt(file) ?? this.#addPaperwork(file);
    const isOtherFile = 'mayHoldDocuments' in holder;
    const kept = isOtherFile ? 'extras' : folder;
    const name = isOtherFile ? nameOf(file).replace(/-at-0\.bin$/, '') : nameOf(file);
    holder[kept].push({ ...file, path: `${kept}/${holder.sha256.slice(0, 16)}/${name}` });
  }

  /** A list or a licence that came in a shelf, and so belongs to none of its media. */
  #addPaperwork({ input, member, bytes, sha256 }: KeptFile): OtherFile {
    const archive = this.arrival.manifest.inputs.find(({ name }) => name === input);
    const file: OtherFile = {
      name: member ? `${input}/${member}` : input,
      size: bytes,
      sha256,
      description: 'paperwork that came with the media',
      mayHoldDocuments: false,
      rejected: [],
      extras: [],
      within: archive && { name: archive.name, sha256: archive.sha256 },
    };
    this.otherFiles.push(file);
    return file;
  }
}

/** Its results do not name their release. */
const FIRST_RELEASE = '1.0.0';

/** A medium of a collection of version 1, which `release` wrote, as version 2 has it. */
export function upgraded(medium: Medium, release = FIRST_RELEASE): Medium {
  if (medium.convertedBy) return medium;
  const gaps = medium.gaps.map(({ code, from, to, landmarks }) => ({ code, from, to, landmarks }));
  return { ...medium, convertedBy: release, gaps };
}
