import { companion } from './companion/reader.ts';
import { greenBook } from './green-book/reader.ts';
import type { ComponentReader, Reader, TextReader } from './reader.ts';
import { records } from './records/reader.ts';
import { redBook } from './red-book/reader.ts';
import { register } from './register/reader.ts';
import { sgml } from './sgml/reader.ts';
import { st33 } from './st33/reader.ts';
import { st35 } from './st35/reader.ts';
import { st36 } from './st36/reader.ts';
import { st40 } from './st40/reader.ts';
import { usApplication } from './us-application/reader.ts';

/** Order matters: the first reader that recognises an input gets it. */
export const READERS: readonly Reader[] = [
  records,
  st35,
  st33,
  st40,
  register,
  companion,
  st36,
  greenBook,
  usApplication,
  redBook,
  sgml,
];

export const STREAM_READERS = READERS.flatMap(({ stream }) => stream ?? []);
export const FILE_READERS = READERS.flatMap(({ files }) => files ?? []);

const COMPONENT_READERS = new Map(
  READERS.flatMap(({ component }) => (component ? [[component.format, component]] : [])),
);

export const componentReader = (format = ''): ComponentReader | undefined => COMPONENT_READERS.get(format);

export const textReader = (text: string): TextReader =>
  READERS.find((reader) => reader.text?.matches(text))?.text as TextReader;
