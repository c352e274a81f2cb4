/** An application or priority, as ST.37 lists them. Dates are `YYYY-MM-DD`, or null unless whole and valid. */
export interface Filing {
  office: string;
  number: string;
  date: string | null;
}

/** The languages (`en`, or empty where none is stated) in which each part is there as text. */
export interface SearchableText {
  abstract: string[];
  description: string[];
  claims: string[];
}

/** About text that was recognised from a publication's page images, and is not the office's. */
export interface OcrSummary {
  /** With its version. Null where the text came with the images, from an engine that is not named. */
  engine: string | null;
  /** The languages that the engine was given. */
  languages: string[];
  /** The engine's, from 0 to 100, as a mean over the pages of text. */
  confidence: number | null;
  lowConfidence: { file: string; confidence: number }[];
  /** The images that may hold text and gave none, because OCR failed on them or no text came with them. */
  unread: string[];
  /** What it found, by language. */
  searchable: SearchableText;
}

/** What authority files and the search need to know of a document. What the source lacks is left out. */
export interface Facts {
  /** The day of publication, never that of a bulletin that reports a change. */
  publicationDate: string | null;
  /** The day this delivered record was issued or drawn up. */
  recordDate?: string;
  /** It came as ST.36, and its XML is as the office wrote it. */
  isVerbatim?: true;
  /** Its bibliography is a row of a register. */
  isFromRegister?: true;
  /** ST.37's code where the data gives one: D deleted, E Euro-PCT without an A document, M missing. */
  exception?: 'D' | 'E' | 'M';
  /** The kind of another publication of this number that the update deletes: an A2's update deletes the A3. */
  deletesKind?: string;
  /** PATDOC's status, or else the prefix's: N new, R replacement, D deletion, C correction. */
  recordStatus?: string;
  /** The update gives a publication of this number another kind. */
  kindChange?: { from: string; to: string };
  /** The update cancels the correction that was announced for this day. */
  cancels?: string;
  /** An A2's update says that its search report, the A3, is published on this day, or now on this day. */
  searchReportDate?: string;
  /** The update is not a publication, but replaces the electronic file of the one of this kind. */
  replacesFileOf?: string;
  /** The sub-documents that the update deletes, by their names in ST.36. */
  deletesSections?: { name: string; lang: string }[];
  /** The images that the text refers to by page and frame, and that did not come with it. */
  absentImages?: { name: string; page: number; frame: number }[];
  /** In a collection: publications of this number that have no delivered record of their own, and are only in its authority file. */
  alsoListed?: (Pick<Facts, 'publicationDate' | 'application' | 'priorities'> & { kind: string; exception?: 'D' })[];
  /** The update deletes the last priority, unlike one that merely states none. */
  deletesPriorities?: true;
  application?: Filing;
  priorities?: Filing[];
  searchable?: SearchableText;
  /** Set where some of its text is OCR. */
  ocr?: OcrSummary;
  titles?: { lang: string; text: string }[];
  /** IPC symbols without padding: `G01V 1/38`. */
  ipc?: string[];
  applicants?: string[];
  inventors?: string[];
  representatives?: string[];
  /** Of the publication: `en`. */
  language?: string;
  /** ST.3 codes, with a space between them. There may be over a hundred. */
  designatedStates?: string;
  /** As the office writes them. */
  nationalClasses?: string[];
  /** Text that ST.36 has no place for, each with the tags that it stood in. */
  setAside?: { path: string; text: string }[];
}
