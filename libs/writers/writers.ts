import type { Options } from '../model/result/options.ts';
import { ocr } from './ocr/writer.ts';
import { pdf } from './pdf/writer.ts';
import { st36 } from './st36/writer.ts';
import { st37 } from './st37/register/of-result.ts';
import { textPages } from './text-pages.ts';
import { tiff } from './tiff/writer.ts';
import type { Writer } from './writer.ts';

/** In order: the XML names the images, and a PDF is made of their TIFFs and of the words that OCR found on them. */
const WRITERS: readonly Writer[] = [st36, tiff, ocr, pdf, textPages, st37];

export const writersFor = (options: Options): Writer[] => WRITERS.filter((writer) => writer.wanted?.(options) ?? true);
