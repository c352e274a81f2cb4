// Finds Tesseract's language data. Nothing is ever downloaded.
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { UnreelError } from '../../model/diagnostics/error.ts';

/** By ISO 639-1 code, as ST.36 and ST.37 name languages: Tesseract's name for those in which patents are published. */
const TESSERACT_NAMES = new Map(
  `ar:ara be:bel bg:bul cs:ces da:dan de:deu el:ell en:eng es:spa et:est fi:fin fr:fra ga:gle he:heb hr:hrv hu:hun
  id:ind is:isl it:ita ja:jpn ka:kat ko:kor lt:lit lv:lav mk:mkd nl:nld no:nor pl:pol pt:por ro:ron ru:rus sk:slk
  sl:slv sq:sqi sr:srp sv:swe th:tha tr:tur uk:ukr vi:vie zh:chi_sim`
    .split(/\s+/)
    .map((pair) => pair.split(':') as [string, string]),
);

const BUNDLED = ['en', 'de', 'fr'];

export interface LanguageData {
  /** Tesseract's name for the language. */
  name: string;
  /** The `.traineddata` file, which may be compressed with gzip. */
  path: string;
}

function bundledPath(name: string): string {
  const manifest = createRequire(import.meta.url).resolve(`@tesseract.js-data/${name}/package.json`);
  return join(dirname(manifest), '4.0.0_best_int', `${name}.traineddata.gz`);
}

/** `EN, deu` is `en,de`. Throws if a language is unknown. */
export function normalLanguages(given: string): string {
  const codes = given
    .toLowerCase()
    .split(/[\s,;+]+/)
    .filter(Boolean)
    .map((word) => {
      const code = [...TESSERACT_NAMES].find((names) => names.includes(word))?.[0];
      if (code) return code;
      const known = [...TESSERACT_NAMES.keys()].join(', ');
      throw new UnreelError('invalid-option', `OCR knows no language ${JSON.stringify(word)}. It knows ${known}.`);
    });
  return [...new Set(codes)].join(',');
}

/** Like `normalLanguages`, where there must be at least one. */
export function requiredLanguages(given: string): string {
  const languages = normalLanguages(given);
  if (!languages) throw new UnreelError('invalid-option', 'Name the languages of the pages, such as en,de.');
  return languages;
}

/** The operator's `folder` comes first, so that it can replace a bundled language too. Throws if there is no data. */
export function languageData(code: string, folder?: string): LanguageData {
  const name = TESSERACT_NAMES.get(code) ?? code;
  const own = folder
    ? ['', '.gz'].map((ending) => join(folder, `${name}.traineddata${ending}`)).find(existsSync)
    : undefined;
  if (own) return { name, path: own };
  if (BUNDLED.includes(code)) return { name, path: bundledPath(name) };
  throw new UnreelError(
    'invalid-option',
    `OCR has no data for the language ${code}: only ${BUNDLED.join(', ')} come with Unreel. ` +
      `Put Tesseract's ${name}.traineddata in the folder that UNREEL_OCR_DATA names.`,
  );
}
