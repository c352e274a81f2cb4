export const BIBLIO_FORMS = ['sdobi', 'ice'] as const;

/** Everything besides the input that decides a result's bytes. `OPTIONS` says what each means. */
export interface Options {
  biblio: (typeof BIBLIO_FORMS)[number];
  pdf: boolean;
  tiffTags: 'tiff6' | 'literal';
  encoding: string | null;
  /** Languages with commas between them, such as `en,de`. */
  ocr: string | null;
}

type Name = keyof Options;
interface Declared<Value> {
  help: string;
  /** The default comes first. Where that is null, the option takes a name instead. */
  values: readonly [Value, ...Value[]];
  /** The labels for a form: that of the option, and then one for each value. */
  labels: string[];
}

/** The command line, REST, tus, gRPC and the console all take their options from here. */
export const OPTIONS: { [Each in Name]: Declared<Options[Each]> } = {
  biblio: {
    help: "the EPO's B tags, or ST.36's common elements",
    values: BIBLIO_FORMS,
    labels: ['Bibliographic data', 'B tags, as the EPO', 'ST.36 common elements'],
  },
  pdf: {
    help: 'also write each facsimile document as one PDF',
    values: [false, true],
    labels: ['Facsimile documents', 'TIFF', 'TIFF and PDF'],
  },
  tiffTags: {
    help: 'follow TIFF 6.0, or ST.35 Appendix 4 to the letter',
    values: ['tiff6', 'literal'],
    labels: ['TIFF tags', 'TIFF 6.0', 'ST.35 to the letter'],
  },
  encoding: {
    help: "the text's character set, where it cannot be detected",
    values: [null],
    labels: ['Character set of the text', 'Detected'],
  },
  ocr: {
    help: 'read the text of page images by OCR, in these languages, such as en,de',
    values: [null],
    labels: ['OCR languages, such as en,de', 'No OCR'],
  },
};

export function mapOptions<T>(make: (option: Declared<Options[Name]>, name: Name) => T): Record<Name, T> {
  const entries = Object.entries(OPTIONS).map(([name, option]) => [name, make(option, name as Name)]);
  return Object.fromEntries(entries);
}

/** `tiffTags` as `tiff-tags`. */
export const dashed = (name: string): string => name.replace(/[A-Z]/g, '-$&').toLowerCase();

export const DEFAULT_OPTIONS = mapOptions(({ values }) => values[0]) as Readonly<Options>;
