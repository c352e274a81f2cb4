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

/** What authority files and the search need to know of a document. What the source lacks is left out. */
export interface Facts {
  /** The day of publication, never that of a bulletin that reports a change. */
  publicationDate: string | null;
  /** The day this record was issued or drawn up. Of two records for one publication, the later wins. */
  recordDate?: string;
  /** ST.37's code where the data gives one: D deleted, E Euro-PCT without an A document, M missing. */
  exception?: 'D' | 'E' | 'M';
  /** The kind of another publication of this number that the record deletes: an A2's record deletes the A3. */
  deletesKind?: string;
  application?: Filing;
  priorities?: Filing[];
  searchable?: SearchableText;
  titles?: { lang: string; text: string }[];
  /** IPC symbols without padding: `G01V 1/38`. */
  ipc?: string[];
  applicants?: string[];
  inventors?: string[];
}
