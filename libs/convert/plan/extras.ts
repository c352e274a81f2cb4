// Extras are files that come with a delivery but are not documents. They are kept as they are.

import type { InputFile } from '../../media/input-file.ts';
import { placeIn } from '../../model/bytes/span.ts';
import { firstBytes, glance } from '../../model/bytes/window.ts';
import type { Ledger } from '../../model/ledger.ts';
import { FILE_READERS } from '../../readers/readers.ts';
import { contentOf, DATA_PROBE, holdsDocuments } from './data-set.ts';
import { resultBookkeeping } from './earlier-results.ts';

/** What operating systems and disc-writing and disc-dumping programs leave beside the files. */
export const CLUTTER =
  /(^|\/)(__MACOSX\/|\._|\.DS_Store$|\.(git)?keep$|Thumbs\.db$|[^/]*\.(cue|ccd)$|desktop\.ini$|TRANS\.TBL(;1)?$)/i;
/** The DTDs that parse a text, with their catalogues, entity sets and glyphs (Red Book Annex E). */
const SCHEMA = /\/(DTDS|ENTITIES)\/|\.(dtd|ent|dcl|soc|xsd)(;1)?$/i;
/** Lists, reports and notes, by the names that offices give them. */
const PAPERWORK =
  /((^|\/)(read\.?me|licen[cs]e|catalog|manifest|contents|(md5|sha\d+|check)sums?)[^/]*|(lst|list|rpt|report|toc|index|inventory|md5|sha\d+)\.(txt|html?|csv|xml)|\.(lst|rpt|log|md5|sha\d+|sfv))(;1)?$/i;
/** A line of a list of publications, or of a disc's location index (ST.40 paragraphs 20 and 21). */
const LISTED_NUMBER = /^\W{0,8}([A-Z]{1,2}\d?\W{0,3}){0,2}\d{5}[^<>\0-\x08]{0,120}$/i;

const SAMPLE_BYTES = 4096;

async function isList(file: InputFile): Promise<boolean> {
  const head = await firstBytes(file.peek(), SAMPLE_BYTES);
  const lines = head
    .toString('latin1')
    .split(/[\r\n\x1a]+/)
    .filter((line) => line.trim());
  if (head.length === SAMPLE_BYTES) lines.pop();
  // A few other lines are allowed, for a title and a header.
  const others = lines.filter((line) => !LISTED_NUMBER.test(line));
  return others.length < Math.min(4, lines.length / 2) && others.every((line) => !/[<\0-\x08]/.test(line));
}

async function isText(file: InputFile): Promise<boolean> {
  if (file.kind || SCHEMA.test(file.path) || !(await contentOf(file.peek()))?.isText) return false;
  // A program may quote the tag that starts a document, but does not start with it.
  return glance(file.peek(), DATA_PROBE.isAtStart);
}

/**
 * The extras that are known by their names, some of which would otherwise pass for images. A patent's text is never an
 * extra, although a disc keeps its full texts in the folder for other applications (ST.40 paragraph 14).
 */
export async function namedExtras(files: Set<InputFile>): Promise<InputFile[]> {
  const tests = [resultBookkeeping(files), ...FILE_READERS.flatMap((reader) => reader.extras?.(files) ?? [])];
  const extras: InputFile[] = [];
  for (const file of files) {
    if (CLUTTER.test(file.path) || (tests.some((isExtra) => isExtra(file)) && !(await isText(file)))) extras.push(file);
  }
  return extras;
}

/** Whether a file that no reader has claimed is a known kind of extra. A file that holds documents never is. */
export async function isExtra(file: InputFile, hasSiblings: boolean): Promise<boolean> {
  const isSchema = hasSiblings && SCHEMA.test(file.path);
  if (file.kind) return isSchema;
  const isExpected =
    file.isExpected || isSchema || (hasSiblings && (PAPERWORK.test(file.path) || (await isList(file))));
  // A DTD's comments may quote the tag that starts a document.
  return isExpected && ((isSchema && /\.dtd(;1)?$/i.test(file.path)) || !(await holdsDocuments(file.peek())));
}

/** An empty input is most likely a copy that failed. A file inside an archive or disc was delivered that way. */
export function reportEmpty({ origin }: InputFile, ledger: Ledger): void {
  const code = origin.member === undefined ? 'empty-file' : 'empty-member';
  ledger.report(code, placeIn(origin, 0), `${origin.member ?? origin.input} is empty.`);
}
