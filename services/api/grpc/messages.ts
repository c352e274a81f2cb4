// Conversions between the project's types and the proto's messages.

import type { Verdict } from '../../../libs/collection/format.ts';
import { resolveOptions } from '../../../libs/convert/options.ts';
import { JOB_STATES, type Job, type JobState, type ResultPageRequest } from '../../../libs/jobs/jobs.ts';
import type { Diagnostic } from '../../../libs/model/diagnostics/diagnostic.ts';
import {
  type DocumentRecord,
  isWhole,
  type Manifest,
  type Place,
  type ResultFile,
} from '../../../libs/model/result/format.ts';
import { dashed, mapOptions, type Options } from '../../../libs/model/result/options.ts';
import { ApiError } from '../failure.ts';
import { DEFAULT_PAGE_SIZE, LARGEST_PAGE } from '../paging.ts';
import type { Diagnostic as DiagnosticMessage } from './gen/unreel/v1/Diagnostic.ts';
import type { Document as DocumentMessage } from './gen/unreel/v1/Document.ts';
import type { Job as JobMessage } from './gen/unreel/v1/Job.ts';
import type { Options__Output } from './gen/unreel/v1/Options.ts';
import type { ResultFile as FileMessage } from './gen/unreel/v1/ResultFile.ts';
import type { Summary } from './gen/unreel/v1/Summary.ts';

/** Keeps a document or a summary within one message. */
const MAX_DIAGNOSTICS = 1000;
const MAX_VERDICT_LINES = 200;

/** Turns `running` into `JOB_STATE_RUNNING`. The compiler checks the result against the proto's enum. */
export function enumValue<Prefix extends string, Name extends string>(
  prefix: Prefix,
  name: Name,
): `${Prefix}_${Uppercase<Name>}` {
  return `${prefix}_${name.toUpperCase() as Uppercase<Name>}`;
}

/** The prefix of an option's enum values in the proto: `tiffTags` gives `TIFF_TAGS`. */
const enumOf = (option: string): string => dashed(option).replaceAll('-', '_').toUpperCase();

/** A value from a newer proto arrives as a number, and is left for `resolveOptions` to refuse. */
export function optionsFrom(message: Options__Output | null): Options {
  const given = mapOptions(({ values }, name) => {
    if (!message || typeof values[0] !== 'string') return message?.[name];
    const form = `${message[name]}`.replace(`${enumOf(name)}_`, '').toLowerCase();
    return form === 'unspecified' ? undefined : form;
  });
  return resolveOptions(given as Options);
}

export function pageFrom({ pageSize, pageToken }: { pageSize: number; pageToken: string }): ResultPageRequest {
  return { limit: Math.min(pageSize || DEFAULT_PAGE_SIZE, LARGEST_PAGE), cursor: pageToken || undefined };
}

export function statesFrom(values: unknown[]): JobState[] | undefined {
  const states = values.map((value) => JOB_STATES.find((state) => enumValue('JOB_STATE', state) === value));
  if (!states.every((state) => state !== undefined)) throw new ApiError('invalid-request', 'No job has that state.');
  return states.length > 0 ? states : undefined;
}

export function optionsMessage(options: Options): Options__Output {
  return mapOptions(({ values }, name) =>
    typeof values[0] === 'string' ? enumValue(enumOf(name), `${options[name]}`) : (options[name] ?? ''),
  ) as Options__Output;
}

export function jobMessage(job: Job): JobMessage {
  return {
    ...job,
    state: enumValue('JOB_STATE', job.state),
    inputs: job.inputs.map(({ name, bytes }) => ({ name, size: bytes })),
    options: optionsMessage(job.options),
    collection: job.collection ?? '',
    startedAt: job.startedAt ?? '',
    endedAt: job.endedAt ?? '',
  };
}

export function documentMessage(record: DocumentRecord): DocumentMessage {
  const { id, office, number, kind, source } = record;
  return {
    id,
    office,
    number,
    kind,
    source,
    publicationDate: record.publicationDate ?? '',
    status: enumValue('DOCUMENT_STATUS', record.status),
    files: record.files.map(fileMessage),
    rejected: record.rejected?.map(fileMessage),
    partial: record.partial?.map(fileMessage),
    diagnostics: record.diagnostics
      .slice(0, MAX_DIAGNOSTICS)
      .map((found) => diagnosticMessage({ ...source, ...found })),
  };
}

export function summaryMessage(manifest: Manifest): Summary {
  const diagnostics = manifest.diagnostics.slice(0, MAX_DIAGNOSTICS).map(diagnosticMessage);
  return { whole: isWhole(manifest), counts: manifest.counts, diagnostics };
}

/** Keeps a verdict within one message. The report has every line. */
export const verdictMessage = ({ ready, open, reservations }: Verdict): Verdict => ({
  ready,
  open: open.slice(0, MAX_VERDICT_LINES),
  reservations: reservations.slice(0, MAX_VERDICT_LINES),
});

export const fileMessage = ({ path, bytes, sha256 }: ResultFile): FileMessage => ({ path, size: bytes, sha256 });

function diagnosticMessage({ code, severity, message, input, member, offset }: Diagnostic & Place): DiagnosticMessage {
  return { code, severity: enumValue('SEVERITY', severity), message, place: { input, member, offset } };
}
