// Starts OCR for a conversion. The job's options say whether and in which languages; the operator's environment says
// with which engine and language data, on whichever machine does the work.
import type { EngineOptions } from '../codecs/ocr/engine.ts';
import { languageData } from '../codecs/ocr/languages.ts';
import type { Recogniser, RecogniserControls } from '../codecs/ocr/recogniser.ts';
import type { RawDocument } from '../model/document/raw-document.ts';

const engineOptions = (languages: string): EngineOptions => ({
  languages: languages.split(','),
  dataFolder: process.env.UNREEL_OCR_DATA || undefined,
  program: process.env.UNREEL_TESSERACT || undefined,
});

/** Throws `invalid-option` if the data of one of these languages is missing. */
export function checkLanguages(languages: string): void {
  const options = engineOptions(languages);
  for (const code of options.languages) languageData(code, options.dataFolder);
}

/** `languages` is the option `ocr`. Without it, `work` gets no recogniser. */
export async function withRecogniser<Result>(
  languages: string | null | undefined,
  controls: RecogniserControls,
  work: (recogniser?: Recogniser) => Promise<Result>,
): Promise<Result> {
  if (!languages) return work();
  const { Recogniser } = await import('../codecs/ocr/recogniser.ts');
  const recogniser = await Recogniser.open(engineOptions(languages), controls);
  try {
    return await work(recogniser);
  } finally {
    await recogniser.close();
  }
}

/** About how many images a document has, before it is read. A file of several pages counts once. */
export const imagesIn = ({ components }: RawDocument): number => components.filter(({ isText }) => !isText).length;
