// A conversion as three steps that may run on different machines, and again after a crash.
import { buffer, json } from 'node:stream/consumers';
import type { Progress, Scratch, Sink, Source } from '../model/bytes/ports.ts';
import type { Counts, Manifest } from '../model/result/format.ts';
import type { Options } from '../model/result/options.ts';
import { parseIndex } from '../model/result/parse.ts';
import { startSummaries, writeSummaries } from './assemble.ts';
import type { ConvertedDocument } from './document.ts';
import { checkLanguages, imagesIn, withRecogniser } from './ocr.ts';
import { convertDocuments } from './part.ts';
import { PartWriter } from './plan/part.ts';
import { Planner } from './plan/planner.ts';
import { refusalOf, type Survey, surveyOf } from './plan/survey.ts';
import { addTally, emptyTally, type Tally } from './tally.ts';

export interface Workspace {
  inputs: Source[];
  options: Options;
  scratch: Scratch;
  result: Sink;
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

const WRITES_IN_FLIGHT = 16;
/** The work for tiny documents follows their number, not their size. */
const MAX_PART_DOCUMENTS = 10_000;
/** OCR takes seconds for each page. A part of this many is a minute or two of work, which is all that a crash loses. */
const MAX_OCR_PART_IMAGES = 16;

const PLAN = 'plan.json';
const partPath = (part: number, what: 'documents' | 'index' | 'tally'): string => `part-${part}.${what}`;
const asJson = (value: unknown): Buffer => Buffer.from(JSON.stringify(value));

/** Cuts the inputs into parts of whole documents, of about `partBytes` each. */
export async function plan(workspace: Workspace, partBytes: number): Promise<{ bytes: number; documents: number }[]> {
  const { inputs, options, scratch, result, signal, onProgress } = workspace;
  if (options.ocr) checkLanguages(options.ocr);
  const planner = new Planner(inputs, options, result, signal);
  const parts: { bytes: number; documents: number }[] = [];
  let part = new PartWriter('referring');
  let documents = 0;
  let recordBytes = 0;
  let ocrImages = 0;
  const finishPart = async (): Promise<void> => {
    await scratch.write(partPath(parts.length, 'documents'), part.finish());
    parts.push({ bytes: part.bytes, documents: part.documents });
    documents += part.documents;
    recordBytes += part.bytes;
    ocrImages = 0;
    part = new PartWriter('referring');
    // The planner reads ahead, by more than many of the small parts that OCR has.
    const bytes = options.ocr ? Math.min(recordBytes, planner.progress.bytes) : planner.progress.bytes;
    onProgress?.({ ...planner.progress, bytes, documents, damaged: 0 });
  };
  for await (const document of planner.documents()) {
    if (options.ocr) ocrImages += imagesIn(document);
    part.add(document);
    if (part.bytes >= partBytes || part.documents >= MAX_PART_DOCUMENTS || ocrImages >= MAX_OCR_PART_IMAGES)
      await finishPart();
  }
  if (part.documents > 0) await finishPart();

  const survey = surveyOf(planner.ledger);
  if (parts.length === 0) throw refusalOf(survey);
  await scratch.write(PLAN, asJson({ parts: parts.length, survey }));
  return parts;
}

/** Converts one part, reading only its own bytes of the inputs. Running it twice does no harm. */
export async function convertPart(workspace: Workspace, part: number): Promise<Counts> {
  const { inputs, options, scratch, result, signal, onProgress } = workspace;
  const progress: Progress = { bytes: 0, totalBytes: null, documents: 0, damaged: 0 };
  const writes: Promise<void>[] = [];
  try {
    const bytes = await buffer(scratch.read(partPath(part, 'documents')));
    const deliver = async ({ entry, files }: ConvertedDocument): Promise<void> => {
      signal?.throwIfAborted();
      for (const { path, data } of files) {
        if (writes.length >= WRITES_IN_FLIGHT) await writes.shift();
        const write = result.write(path, data);
        // Its failure is thrown where it is awaited.
        write.catch(() => {});
        writes.push(write);
      }
      progress.bytes += entry.source.bytes;
      progress.documents++;
      if (entry.status === 'damaged') progress.damaged++;
      onProgress?.({ ...progress });
    };
    const { index, tally } = await withRecogniser(options.ocr, { engines: 1, signal }, (recogniser) =>
      convertDocuments(bytes, inputs, options, deliver, recogniser),
    );
    await Promise.all(writes);
    await Promise.all([
      scratch.write(partPath(part, 'index'), Buffer.from(index)),
      scratch.write(partPath(part, 'tally'), asJson(tally)),
    ]);
    return tally.counts;
  } finally {
    // Nothing may be written after the step has ended, or a cancelled job would grow again.
    await Promise.allSettled(writes);
  }
}

/** Merges the parts' indexes, and writes the authority files and the manifest. */
export async function assemble({ options, scratch, result, signal }: Workspace, date: string): Promise<Manifest> {
  const { parts, survey } = (await json(scratch.read(PLAN))) as { parts: number; survey: Survey };
  const tally = emptyTally();
  for (let part = 0; part < parts; part++)
    addTally(tally, (await json(scratch.read(partPath(part, 'tally')))) as Tally);
  async function* index(): AsyncGenerator<Uint8Array> {
    for (let part = 0; part < parts; part++) {
      signal?.throwIfAborted();
      yield* scratch.read(partPath(part, 'index'));
    }
  }
  const summaries = startSummaries(options);
  try {
    for (const summary of summaries) await summary.add(parseIndex(index()));
    return await writeSummaries({ survey, tally, index: index(), summaries, options, date }, result);
  } finally {
    await Promise.all(summaries.map((summary) => summary.close()));
  }
}
