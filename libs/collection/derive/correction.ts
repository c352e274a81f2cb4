// A person's correction of one file of a publication: what it may be, and what is stored about it.
import { readTiff } from '../../codecs/tiff/read.ts';
import { decodeXml } from '../../codecs/xml/decode.ts';
import { parseXml } from '../../codecs/xml/parse.ts';
import { CATALOGUE } from '../../model/diagnostics/catalogue.ts';
import { UnreelError } from '../../model/diagnostics/error.ts';
import type { Frame } from '../../model/document/frame.ts';
import { documentId, type Identity } from '../../model/document/identity.ts';
import { identityIn as identityInXml } from '../../model/publication/bibliography.ts';
import { descendants } from '../../model/xml/tree.ts';
import { frameOf } from '../../readers/pictures.ts';
import { nameOf } from '../entries.ts';
import type { CollectedFile, CollectedRecord } from '../format.ts';
import type { ReadFile } from './delivered.ts';
import { type Difference, differencesBetween } from './write/differences.ts';
import { filesNamedIn, type XmlDocument, xmlDocument } from './write/xml.ts';

/** What a correction is about. It is plain JSON, and is stored with the decision. */
export interface CorrectionTarget extends Identity {
  publicationDate: string | null;
  /** The name of the file in the publication's folder. */
  name: string;
  /** The checksum of the file that it takes the place of, if there was one. */
  replaces?: string;
  /** Of a page: its size and its place on the paper. */
  image?: Frame;
  /** Of the XML: the elements that the person changed. Later records still change the others. */
  changes?: Difference[];
  /** Where readings differed, the checksum of the one that the person worked from. */
  basedOn?: string;
  /** The checksums of the sides of the conflicts between records that were listed, and that a corrected XML settles. */
  settles?: string[];
}

export interface Correction {
  target: CorrectionTarget;
  /** The person's file, which is stored with the decision. */
  file: CollectedFile;
  /** When it was decided, in ISO 8601. Corrections take effect in this order. */
  time: string;
}

/** `name` may have folders before it. */
export interface EditedFile {
  name: string;
  data: Buffer;
}

const refused = (message: string): UnreelError => new UnreelError('invalid-request', message);
const baseName = ({ name }: EditedFile): string => name.split(/[/\\]/).at(-1) as string;
const isTiff = ({ name }: EditedFile): boolean => /\.tiff?$/i.test(name);

/** The publication that an XML file or a TIFF says it belongs to, if it says so. */
export async function identityIn(edited: EditedFile): Promise<Identity | undefined> {
  if (isTiff(edited)) return (await readTiff(edited.data, () => {}))[0]?.identity ?? undefined;
  const identity = identityInXml(xmlDocument(edited.data).root);
  return identity.number ? identity : undefined;
}

/** Checks a person's file against the publication as it is now, and says what it corrects. */
export async function correctionTarget(
  entry: CollectedRecord,
  edited: EditedFile,
  read: ReadFile,
): Promise<CorrectionTarget> {
  const { id, office, number, kind, publicationDate, exception, files } = entry;
  if (exception === 'D') throw refused(`${id} was deleted by its office, so there is nothing to correct.`);
  const current = xmlDocument(await read(files[0] as CollectedFile));
  const target = isTiff(edited) ? await pageTarget(entry, edited, current) : xmlTarget(entry, edited, current);
  return { office, number, kind, publicationDate, ...target };
}

type OwnTarget = Omit<CorrectionTarget, keyof Identity | 'publicationDate'>;

function xmlTarget(entry: CollectedRecord, edited: EditedFile, current: XmlDocument): OwnTarget {
  const name = baseName(edited);
  const document = xmlDocument(edited.data);
  const { root } = document;
  const source = decodeXml(edited.data);
  parseXml(source, ({ kind, at, detail }) => {
    const isNew = kind === 'bare-ampersand' ? !current.hasBareAmpersands : kind === 'malformed' || current.isCombinable;
    if (isNew) throw refused(`${name}, line ${source.slice(0, at).split('\n').length}: ${detail}`);
  });
  const [stated, own] = [root, current.root].map((each) => documentId(identityInXml(each)));
  if (root.name !== current.root.name || stated !== own) {
    throw refused(`${name} is not the XML of ${entry.id}. A correction cannot change the office, number or kind.`);
  }
  if (current.isCombinable && !document.isCombinable) {
    throw refused(`${name} must be in UTF-8, and keep its bibliography and its dtd-version.`);
  }
  const known = new Set([...entry.files.map(nameOf), ...filesNamedIn(current.root)]);
  const unknown = filesNamedIn(root).find((file) => !known.has(file));
  if (unknown) throw refused(`${name} refers to ${unknown}, which is no file of ${entry.id}.`);
  const repeated = repeatedIds(document).find((each) => !repeatedIds(current).includes(each));
  if (repeated) throw refused(`${name} has two elements with the id ${repeated}.`);

  const xml = entry.files[0] as CollectedFile;
  const ofRecords = entry.conflicts?.filter(({ code }) => code === 'records-conflict') ?? [];
  return {
    name: nameOf(xml),
    replaces: xml.sha256,
    changes: differencesBetween(current, document),
    basedOn: entry.differences?.find(([used]) => used?.path.endsWith('.xml'))?.[0]?.sha256,
    settles: ofRecords.flatMap(({ variants }) => variants.map(({ sha256 }) => sha256)),
  };
}

function repeatedIds({ root }: XmlDocument): string[] {
  const ids = descendants(root, ({ attributes }) => attributes.id !== undefined).map(
    ({ attributes }) => attributes.id as string,
  );
  const seen = new Set<string>();
  return ids.filter((id) => seen.has(id) || !seen.add(id));
}

/** A name that the converter gives a page, or a frame of one. */
const PAGE_NAME = /^page(\d{4})(?:-(\d{4}))?\.tif$/;

async function pageTarget(entry: CollectedRecord, edited: EditedFile, current: XmlDocument): Promise<OwnTarget> {
  const given = baseName(edited);
  const pages = await readTiff(edited.data, (code, _, detail) => {
    if (CATALOGUE[code].severity === 'error') throw refused(`${given} is not a sound TIFF. ${detail}`);
  });
  const [page] = pages;
  if (!page || pages.length > 1) throw refused(`${given} must hold one black-and-white page.`);

  const known = [...entry.files.slice(1).map(nameOf), ...filesNamedIn(current.root)];
  const plain = given.toLowerCase().replace(/\.tiff$/, '.tif');
  const name = known.find((each) => each.toLowerCase() === plain) ?? plain;
  const [, number, frame = '0'] = PAGE_NAME.exec(name) ?? [];
  const replaced = entry.files.find((file) => nameOf(file) === name);
  const hasPages = entry.form === 'facsimile' || entry.files.some((file) => PAGE_NAME.test(nameOf(file)));
  const mayBeLacking = hasPages && Number(number) > 0 && (entry.status === 'damaged' || entry.marked?.length);
  if (!known.includes(name) && !mayBeLacking) {
    throw refused(`${entry.id} has no image named ${given}. Name the file as the one that it replaces.`);
  }
  const lost =
    replaced?.image ??
    [...(entry.damage?.images ?? []), ...(entry.absentImages ?? [])].find((each) => each.name === name);
  const place = { page: lost?.page ?? Number(number ?? 0), frame: lost?.frame ?? Number(frame) };
  const { x = null, y = null, pageWidthMm = null, pageHeightMm = null, sections = [] } = replaced?.image ?? {};
  const onPaper = { ...place, x, y, pageWidthMm, pageHeightMm, sections };
  const unknown = { width: 0, height: 0, dpi: replaced?.image?.dpi ?? null, widthMm: null, heightMm: null };
  const image = frameOf(page, { ...onPaper, ...unknown, rotation: 1 });
  return { name, replaces: replaced?.sha256, image };
}
